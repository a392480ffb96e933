using NetTopologySuite.Geometries;
using NetTopologySuite.Triangulate;

namespace WindServerless.Geostatistics.Triangulation;

/// <summary>
/// A C1 surface of fifth-order patches over the Delaunay triangulation, exact at the stations. Stations at one spot are averaged.
/// Outside the hull a target takes the value at the nearest point of the hull: continuous, and with no slope to run away on.
/// </summary>
internal sealed class Quintic : Interpolator
{
    public override Surface Fit(Samples samples)
    {
        var spots = Enumerable.Range(0, samples.Count).GroupBy(i => (samples.Sites.X[i], samples.Sites.Y[i])).ToArray();
        var distinct = new Samples(
            new Sites([.. spots.Select(spot => spot.Key.Item1)], [.. spots.Select(spot => spot.Key.Item2)]),
            [.. spots.Select(spot => spot.Average(i => samples.Values[i]))]);
        distinct.Require(3);
        return new Mesh(VertexDerivatives.Estimate(distinct.Sites, distinct.Values), Triangulate(distinct.Sites));
    }

    /// <summary>The corners of each triangle, anticlockwise.</summary>
    internal static int[][] Triangulate(Sites sites)
    {
        var indexOf = Enumerable.Range(0, sites.Count).ToDictionary(i => new Coordinate(sites.X[i], sites.Y[i]));
        var builder = new DelaunayTriangulationBuilder();
        builder.SetSites([.. indexOf.Keys]);
        return [.. builder.GetSubdivision().GetTriangleVertices(includeFrame: false).Select(corners => Array.ConvertAll(corners, corner => indexOf[corner.Coordinate]))];
    }

    private sealed class Mesh : Surface
    {
        private readonly Vertex[] vertices;
        private readonly QuinticPatch[] patches;
        private readonly (int From, int To, int Patch)[] hull;

        public Mesh(Vertex[] vertices, int[][] triangles)
        {
            this.vertices = vertices;
            patches = Array.ConvertAll(triangles, corners => new QuinticPatch(vertices[corners[0]], vertices[corners[1]], vertices[corners[2]]));
            var edges = triangles.SelectMany((corners, patch) => corners.Select((from, i) => (From: from, To: corners[(i + 1) % 3], Patch: patch))).ToArray();
            var present = edges.Select(edge => (edge.From, edge.To)).ToHashSet();
            hull = Array.FindAll(edges, edge => !present.Contains((edge.To, edge.From)));
        }

        public override IReadOnlyDictionary<string, object> Parameters => new Dictionary<string, object> { ["triangles"] = patches.Length };

        protected internal override void Predict(in TargetBlock block, Span<double> values, Span<double> variances)
        {
            QuinticPatch? patch = null;
            for (int t = 0; t < block.Count; t++)
            {
                double x = block.X[t], y = block.Y[t];
                patch = patch?.Contains(x, y) == true ? patch : Find(x, y);
                values[t] = patch?.At(x, y) ?? AtNearestHullPoint(x, y);
            }
        }

        private QuinticPatch? Find(double x, double y)
        {
            foreach (var (from, to, _) in hull)
            {
                var (p, q) = (vertices[from], vertices[to]);
                if ((q.X - p.X) * (y - p.Y) < (q.Y - p.Y) * (x - p.X))
                {
                    return null;
                }
            }

            foreach (QuinticPatch patch in patches)
            {
                if (patch.Contains(x, y))
                {
                    return patch;
                }
            }

            return null;
        }

        private double AtNearestHullPoint(double x, double y)
        {
            (double Square, double X, double Y, int Patch) nearest = (double.PositiveInfinity, 0, 0, 0);
            foreach (var (from, to, patch) in hull)
            {
                var (p, q) = (vertices[from], vertices[to]);
                double dx = q.X - p.X, dy = q.Y - p.Y, along = Math.Clamp((((x - p.X) * dx) + ((y - p.Y) * dy)) / ((dx * dx) + (dy * dy)), 0, 1);
                double footX = p.X + (along * dx), footY = p.Y + (along * dy), square = ((x - footX) * (x - footX)) + ((y - footY) * (y - footY));
                nearest = square < nearest.Square ? (square, footX, footY, patch) : nearest;
            }

            return patches[nearest.Patch].At(nearest.X, nearest.Y);
        }
    }
}
