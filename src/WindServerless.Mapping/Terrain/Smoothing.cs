using System.Collections.Concurrent;
using System.Numerics.Tensors;
using WindServerless.Gis;

namespace WindServerless.Mapping.Terrain;

/// <summary>
/// A weighted mean of the surroundings of each cell, over the part of them that is known. It is a convolution on a lattice whose
/// cells grow with the kernel, so a wider kernel costs no more. That lattice is fixed, so tiles join without a seam.
/// </summary>
/// <param name="radiusMetres">Half the side of the square outside which the weight is zero.</param>
/// <param name="resolutionMetres">The coarsest cell that still shows the kernel's shape.</param>
/// <param name="weight">Of the ground at an offset east and north, in metres.</param>
internal sealed class Smoothing(double radiusMetres, double resolutionMetres, Func<double, double, double> weight)
{
    private const int PointsAcrossCell = 10;

    private readonly ConcurrentDictionary<double, float[]> kernels = new();

    /// <summary>The plain mean over a square.</summary>
    public static Smoothing Box(double sideMetres) => new(sideMetres / 2, sideMetres / 8, (east, north) => Math.Max(Math.Abs(east), Math.Abs(north)) < sideMetres / 2 ? 1 : 0);

    /// <summary>The power of two by which cells can grow and stay within a size.</summary>
    public static int Factor(double cellSize, double largestMetres) => 1 << Math.Clamp((int)Math.Floor(Math.Log2(largestMetres / cellSize) + 1e-9), 0, 20);

    /// <summary>Bilinear, from the centres of a coarser lattice that has a cell to spare on every side.</summary>
    public static float[] Refine(float[] values, Grid coarse, Grid window)
    {
        var fine = new float[window.CellCount()];
        var columns = Enumerable.Range(0, window.Columns).Select(column => Between((window.CentreX(column) / coarse.CellSize) - 0.5, -coarse.Left)).ToArray();
        for (int row = 0; row < window.Rows; row++)
        {
            var (above, down) = Between((-window.CentreY(row) / coarse.CellSize) - 0.5, coarse.Top);
            ReadOnlySpan<float> upper = values.AsSpan(above * coarse.Columns), lower = upper[coarse.Columns..];
            for (int column = 0; column < columns.Length; column++)
            {
                var (left, right) = columns[column];
                fine[(row * window.Columns) + column] = float.Lerp(float.Lerp(upper[left], upper[left + 1], right), float.Lerp(lower[left], lower[left + 1], right), down);
            }
        }

        return fine;

        static (int, float) Between(double position, int offset) => ((int)Math.Floor(position) + offset, (float)(position - Math.Floor(position)));
    }

    /// <param name="read">The cell means on any window of any lattice.</param>
    public float[] Apply(Func<Grid, float[]> read, Grid window)
    {
        int factor = Factor(window.CellSize, resolutionMetres);
        Grid coarse = factor == 1 ? window : window.Coarser(factor).Grown(1);
        int reach = (int)Math.Ceiling((radiusMetres / coarse.CellSize) - 0.5), side = (2 * reach) + 1, width = coarse.Columns + (2 * reach);
        float[] kernel = kernels.GetOrAdd(coarse.CellSize, size => Kernel(size, reach)), source = read(coarse.Grown(reach));
        float[] known = Array.ConvertAll(source, value => float.IsNaN(value) ? 0f : 1f), values = Array.ConvertAll(source, value => float.IsNaN(value) ? 0 : value);
        float[] sums = Convolve(values), weights = Convolve(known);
        (sums, weights) = factor == 1 ? (sums, weights) : (Refine(sums, coarse, window), Refine(weights, coarse, window));
        TensorPrimitives.Divide(sums, weights, sums);
        return sums;

        float[] Convolve(float[] input)
        {
            var output = new float[coarse.CellCount()];
            for (int row = 0; row < coarse.Rows; row++)
            {
                Span<float> line = output.AsSpan(row * coarse.Columns, coarse.Columns);
                for (int k = 0; k < kernel.Length; k++)
                {
                    if (kernel[k] > 0)
                    {
                        TensorPrimitives.FusedMultiplyAdd(input.AsSpan(((row + (k / side)) * width) + (k % side), line.Length), kernel[k], line, line);
                    }
                }
            }

            return output;
        }
    }

    /// <summary>Each cell's share of the weight. A kernel too small to be seen at this size is the middle cell alone.</summary>
    private float[] Kernel(double cellSize, int reach)
    {
        double[] within = [.. Enumerable.Range(0, PointsAcrossCell).Select(point => ((point + 0.5) / PointsAcrossCell) - 0.5)];
        double[] weights = [.. from row in Enumerable.Range(-reach, (2 * reach) + 1)
                               from column in Enumerable.Range(-reach, (2 * reach) + 1)
                               select within.Sum(down => within.Sum(right => weight((column + right) * cellSize, -(row + down) * cellSize)))];
        weights[weights.Length / 2] += 1e-100;
        double total = weights.Sum();
        return Array.ConvertAll(weights, part => (float)(part / total));
    }
}
