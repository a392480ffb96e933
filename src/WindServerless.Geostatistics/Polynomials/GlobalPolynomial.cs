using WindServerless.Geostatistics.Algebra;

namespace WindServerless.Geostatistics.Polynomials;

/// <summary>One least-squares polynomial in x and y. Order 0 is the mean of the stations.</summary>
internal sealed class GlobalPolynomial(int order) : Interpolator
{
    public override Surface Fit(Samples samples)
    {
        samples.Require(Trend.TermsOf(order));
        var trend = new Trend(samples.Sites, order);
        return new Polynomial(order, trend, LeastSquares(trend.Columns(samples.Sites), samples.Values));
    }

    /// <exception cref="FitException">The columns are not independent.</exception>
    internal static double[] LeastSquares(double[][] columns, double[] values)
    {
        double[] normal = [.. columns.SelectMany(a => columns.Select(b => Cholesky.Dot(a, b)))];
        double[] coefficients = Array.ConvertAll(columns, column => Cholesky.Dot(column, values));
        if (!Cholesky.TryFactor(normal, columns.Length))
        {
            throw FitException.TrendUndetermined();
        }

        Cholesky.Solve(normal, coefficients);
        return coefficients;
    }

    private sealed class Polynomial(int order, Trend trend, double[] coefficients) : Surface
    {
        public override IReadOnlyDictionary<string, object> Parameters =>
            order == 0 ? new Dictionary<string, object> { ["mean"] = coefficients[0] } : new() { ["order"] = order };

        protected internal override void Predict(in TargetBlock block, Span<double> values, Span<double> variances)
        {
            Span<double> terms = stackalloc double[trend.Terms * block.Count];
            trend.Evaluate(block.Sites, block.Start, block.Count, block.Count, terms);
            values.Clear();
            for (int a = 0; a < coefficients.Length; a++)
            {
                Cholesky.AddScaled(values[..block.Count], terms[(a * block.Count)..], coefficients[a]);
            }
        }
    }
}
