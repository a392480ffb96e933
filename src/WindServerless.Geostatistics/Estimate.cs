namespace WindServerless.Geostatistics;

/// <summary>A prediction, and its error variance where the method has one. NaN stands for no answer.</summary>
internal readonly record struct Estimate(double Value, double Variance = double.NaN)
{
    public static Estimate None => new(double.NaN);
}
