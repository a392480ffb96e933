"""Arguments: stations.csv, cells along a side, extent, sigma, answer file.

Prints the seconds that SciPy's thin plate spline takes. SciPy has no regularized spline, so the answer that ours is checked
against is solved here from the formula, on every 997th cell.
"""
import sys
import time

import numpy
from scipy.interpolate import RBFInterpolator
from scipy.spatial.distance import cdist
from scipy.special import exp1

table = numpy.loadtxt(sys.argv[1], delimiter=",", skiprows=1)
sites, values = table[:, :2], table[:, 2]
side, extent, sigma = int(sys.argv[2]), float(sys.argv[3]), float(sys.argv[4])
centres = (numpy.arange(side) + 0.5) * extent / side
cells = numpy.stack(numpy.meshgrid(centres, centres[::-1]), axis=-1).reshape(-1, 2)

start = time.perf_counter()
RBFInterpolator(sites, values, kernel="thin_plate_spline")(cells)
print(time.perf_counter() - start)


def design(points):
    x = numpy.maximum((sigma * cdist(points, sites) / 2) ** 2, 1e-300)
    return numpy.c_[numpy.log(x) + exp1(x) + numpy.euler_gamma, numpy.ones(len(points))]


system = numpy.r_[design(sites), [numpy.r_[numpy.ones(len(sites)), 0]]]
(design(cells[::997]) @ numpy.linalg.solve(system, numpy.r_[values, 0])).tofile(sys.argv[5])
