using WindServerless.Geostatistics;
using WindServerless.Geostatistics.Kriging;
using WindServerless.Geostatistics.Validation;
using WindServerless.Geostatistics.Variograms;
using WindServerless.Mapping.Candidates;
using WindServerless.Mapping.Exposure;
using WindServerless.Mapping.Stages;
using WindServerless.Mapping.Stations;
using WindServerless.Wind.BoundaryLayer;

namespace WindServerless.Mapping.Selection;

/// <summary>
/// How the winner's error varies from place to place, up to a factor: the kriging standard deviation of the lifted wind, brought
/// down as the wind is. A winner without a variance borrows that of ordinary kriging, and failing that the shape is flat aloft.
/// </summary>
internal sealed class ErrorShape
{
    private readonly Network used;
    private readonly ExposureCorrection correction;
    private readonly Samples samples;
    private readonly Interpolator kriging;
    private readonly Estimate[]? leftOut;

    public ErrorShape(RunPlan plan, Candidate winner)
    {
        (used, correction) = (plan.Used(), winner.Correction());
        samples = used.ToSamples(used.Lift(correction));
        kriging = plan.MethodOf(winner).Interpolator is { HasVariance: true } own ? own : new KrigingMethod(Drift.Ordinary, new VariogramSettings(used.Sites.SpanMetres));
        leftOut = NestedPredictions.LeaveOneOut(kriging, samples) is var estimates && Array.TrueForAll(estimates, estimate => estimate.Variance > 0) ? estimates : null;
    }

    /// <summary>At each used station, as it is without that station.</summary>
    public double[] AtStations(double[] predictedSpeeds)
    {
        Profile profile = correction.At(used.Sites);
        return [.. used.Stations.Select((station, i) => Lower(profile, i, predictedSpeeds[i], station.HeightMetres, leftOut?[i].Variance ?? 1))];
    }

    /// <summary>At 10 m, given the wind there.</summary>
    public double[] At(Sites ground, double[] speeds)
    {
        Profile profile = correction.At(ground);
        double[]? variances = leftOut is null ? null : kriging.Fit(samples).PredictWithVariance(ground).Variances;
        return [.. speeds.Select((speed, i) => Lower(profile, i, speed, LogProfile.StandardHeight, variances?[i] ?? 1))];
    }

    /// <summary>The deviation aloft, over the rate at which the lifted value grows with the speed.</summary>
    private static double Lower(Profile profile, int site, double speed, double height, double variance)
    {
        const double Step = 0.01;
        double from = Math.Max(speed, 0.5);
        return Math.Sqrt(variance) * Step / (profile.Lift(site, from + Step, height) - profile.Lift(site, from, height));
    }
}
