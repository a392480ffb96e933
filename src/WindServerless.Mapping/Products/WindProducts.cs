using WindServerless.Geostatistics;
using WindServerless.Mapping.Candidates;
using WindServerless.Mapping.Selection;
using WindServerless.Mapping.Stages;
using WindServerless.Mapping.Stations;
using WindServerless.Mapping.Terrain;
using WindServerless.Wind.BoundaryLayer;

namespace WindServerless.Mapping.Products;

/// <summary>The winner's maps. Nothing is computed until a layer's values are asked for.</summary>
internal sealed class WindProducts
{
    private readonly RunPlan plan;
    private readonly Verdict verdict;
    private readonly Candidate winner;
    private readonly Lazy<TerrainCells> terrain;
    private readonly Lazy<double[]> lifted, error;
    private readonly Dictionary<double, double[]> speeds = [];

    public WindProducts(RunPlan plan, Verdict verdict, Func<TerrainCells> terrain)
    {
        (this.plan, this.verdict, winner, this.terrain) = (plan, verdict, plan.Candidate(verdict.Best), new Lazy<TerrainCells>(terrain));
        lifted = new Lazy<double[]>(() => Interpolate(plan.Used()));
        error = new Lazy<double[]>(() => Array.ConvertAll(new ErrorShape(plan, winner).At(Terrain.Ground, Speed(LogProfile.StandardHeight)), shape => shape * verdict.Error.Scale));
    }

    public TerrainCells Terrain => terrain.Value;

    /// <summary>The standard error at 10 m.</summary>
    public double[] Error => error.Value;

    /// <summary>The terrain layers that the products read.</summary>
    public IEnumerable<string> TerrainLayers => winner.Layers(RunPlan.HeightsOf(plan.Study));

    public IEnumerable<(MapLayer Layer, Func<double[]> Values)> Layers() =>
    [
        .. RunPlan.HeightsOf(plan.Study).Select(height => (MapLayer.Speed(height), (Func<double[]>)(() => Speed(height)))),
        (MapLayer.Error, () => Error),
        (MapLayer.Roughness, () => Terrain.Ground[Layer.Roughness]),
        .. verdict.Months.Select((_, index) => (MapLayer.OfMonth(index + 1), (Func<double[]>)(() => Lower(Interpolate(plan.Used().InMonth(index + 1)), LogProfile.StandardHeight)))),
    ];

    public double[] Speed(double height) => speeds.GetValueOrDefault(height) ?? (speeds[height] = Lower(lifted.Value, height));

    private double[] Interpolate(Network network)
    {
        try
        {
            return plan.MethodOf(winner).Interpolator.Fit(network.ToSamples(network.Lift(winner.Correction()))).Predict(Terrain.Ground);
        }
        catch (FitException problem)
        {
            throw new BadInputException($"{plan.Study.Name}: the winner, {winner.Id}, cannot map a month that only {network.Stations.Count} stations have: {problem.Message}. Turn \"monthly\" off, or add stations.");
        }
    }

    private double[] Lower(double[] values, double height) => Array.ConvertAll(Terrain.Lower(winner.Correction(), values, height), speed => speed > 0 ? speed : double.NaN);
}
