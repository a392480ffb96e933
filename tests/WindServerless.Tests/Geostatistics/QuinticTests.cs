using NetTopologySuite.Geometries;
using WindServerless.Geostatistics;
using WindServerless.Geostatistics.Triangulation;

namespace WindServerless.Tests.Geostatistics;

public class QuinticTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 8)];

    /// <summary>Slopes are about 1e-4 per metre. A kink would be of that size, where curvature over 1 cm gives a thousandth of it at most.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void Value_and_slope_are_continuous_across_every_inner_edge(int seed)
    {
        const double Step = 0.01;
        Samples samples = Fields.Smooth(seed, 20);
        var (sites, surface) = (samples.Sites, new Quintic().Fit(samples));
        var inner = Quintic.Triangulate(sites).SelectMany(t => new[] { (t[0], t[1]), (t[1], t[2]), (t[2], t[0]) })
            .CountBy(edge => (Math.Min(edge.Item1, edge.Item2), Math.Max(edge.Item1, edge.Item2))).Where(edge => edge.Value == 2).Select(edge => edge.Key).ToList();

        Assert.True(inner.Count > 30);
        foreach (var ((a, b), along) in inner.SelectMany(edge => new[] { 0.2, 0.5, 0.9 }.Select(along => (edge, along))))
        {
            double nx = (sites.Y[a] - sites.Y[b]) / sites.Distance(a, b), ny = (sites.X[b] - sites.X[a]) / sites.Distance(a, b);
            double[] offsets = [-2 * Step, -Step, Step, 2 * Step];
            double[] v = surface.Predict(new Sites([.. offsets.Select(o => double.Lerp(sites.X[a], sites.X[b], along) + (o * nx))], [.. offsets.Select(o => double.Lerp(sites.Y[a], sites.Y[b], along) + (o * ny))]));

            Assert.Equal((v[1] - v[0]) / Step, (v[3] - v[2]) / Step, 1e-7);
            Assert.Equal((v[1] - v[0]) / Step, (v[2] - v[1]) / (2 * Step), 1e-7);
        }
    }

    [Fact]
    public void The_triangles_fill_the_convex_hull() => Assert.All(Enumerable.Range(1, 200), seed =>
    {
        Sites sites = Fields.Scatter(seed, 5 + (seed % 40));
        Coordinate[] points = [.. sites.X.Zip(sites.Y, (x, y) => new Coordinate(x, y))];
        double filled = Quintic.Triangulate(sites).Sum(t => -Triangle.SignedArea(points[t[0]], points[t[1]], points[t[2]]));

        Near.Relative(GeometryFactory.Default.CreateMultiPointFromCoords(points).ConvexHull().Area, filled, 1e-9);
    });

    [Fact]
    public void A_plane_is_reproduced_inside_the_hull_and_held_level_outside_it()
    {
        var sites = new Sites([0, 10_000, 10_000, 0, 3000, 7000], [0, 0, 10_000, 10_000, 4000, 8000]);
        Surface surface = new Quintic().Fit(new Samples(sites, [.. sites.X.Zip(sites.Y, Plane)]));

        Near.All([Plane(1234, 8765), Plane(10_000, 2500), Plane(0, 0)], surface.Predict(new Sites([1234, 50_000, -300], [8765, 2500, -9000])), 1e-9);

        static double Plane(double x, double y) => 4 + (x / 5000) - (y / 20_000);
    }
}
