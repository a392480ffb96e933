using WindServerless.Geostatistics.Algebra;
using WindServerless.Geostatistics.Neighbours;

namespace WindServerless.Geostatistics.Variograms;

/// <summary>
/// The restricted likelihood of a variogram: −2·ln L = ln|K| + ln|XᵀK⁻¹X| + (n − p)·ln s + yᵀPy / s, up to a constant.
/// Removing a set S adds ln|P_SS| to the determinants and takes (Py)_Sᵀ·P_SS⁻¹·(Py)_S from the quadratic form,
/// so one factorisation serves every validation fold.
/// </summary>
/// <remarks>A large network is cut into blocks whose likelihoods are multiplied, which keeps the cost linear in the stations.</remarks>
internal sealed class RestrictedLikelihood
{
    private const int LargestBlock = 100;

    /// <summary>The least variance reported, so that equal values everywhere still have a finite likelihood.</summary>
    private const double LeastVariance = 1e-12;

    private readonly List<(Samples Samples, double[][] Trend)> blocks = [];
    private readonly (int Block, int Index)[] places;

    /// <exception cref="FitException">The trend is determined nowhere.</exception>
    public RestrictedLikelihood(Samples samples, Func<Sites, Trend> trend)
    {
        places = new (int, int)[samples.Count];
        Array.Fill(places, (-1, -1));
        foreach (int[] members in SpatialBlocks.Split(samples.Sites, LargestBlock))
        {
            Samples block = samples.Select(members);
            try
            {
                double[][] columns = trend(block.Sites).Columns(block.Sites);
                _ = Polynomials.GlobalPolynomial.LeastSquares(columns, block.Values);
                blocks.Add((block, columns));
            }
            catch (FitException) when (members.Length < samples.Count)
            {
                // The other blocks can still determine the variogram.
                continue;
            }

            for (int i = 0; i < members.Length; i++)
            {
                places[members[i]] = (blocks.Count - 1, i);
            }
        }

        if (blocks.Count == 0)
        {
            throw FitException.TrendUndetermined();
        }
    }

    /// <summary>Factors one variogram, or gives null where its matrix is singular.</summary>
    public Evaluation? Evaluate(Variogram variogram)
    {
        try
        {
            return new Evaluation(this, variogram);
        }
        catch (FitException)
        {
            return null;
        }
    }

    internal sealed class Evaluation
    {
        private readonly RestrictedLikelihood owner;
        private readonly Variogram variogram;
        private readonly (KernelSystem System, double[] Weights, double[] Diagonal)[] solved;
        private readonly double logDeterminant, quadratic;
        private readonly int freedom;

        public Evaluation(RestrictedLikelihood owner, Variogram variogram)
        {
            (this.owner, this.variogram) = (owner, variogram);
            solved = new (KernelSystem, double[], double[])[owner.blocks.Count];
            for (int b = 0; b < solved.Length; b++)
            {
                var (samples, trend) = owner.blocks[b];
                KernelSystem system = variogram.System(samples.Sites, trend);
                solved[b] = (system, system.Weights(samples.Values), new double[samples.Count]);
                logDeterminant += system.LogDeterminant;
                quadratic += Cholesky.Dot(solved[b].Weights, samples.Values);
                freedom += samples.Count - trend.Length;
            }
        }

        /// <summary>−2·ln L of the samples outside a fold, and the sill that goes with it. Infinite where they cannot tell.</summary>
        public (double Deviance, double Sill) Without(int[] fold)
        {
            int room = fold.Length, count = 0;
            Span<(int Block, int Index)> removed = room <= 8 ? stackalloc (int, int)[room] : new (int, int)[room];
            foreach (int member in fold)
            {
                if (owner.places[member].Block >= 0)
                {
                    removed[count++] = owner.places[member];
                }
            }

            Span<double> precision = room <= 8 ? stackalloc double[count * count] : new double[count * count];
            Span<double> weights = room <= 8 ? stackalloc double[count] : new double[count];
            for (int a = 0; a < count; a++)
            {
                var (block, index) = removed[a];
                var (system, all, diagonal) = solved[block];
                weights[a] = all[index];
                precision[(a * count) + a] = diagonal[index] > 0 ? diagonal[index] : diagonal[index] = system.Precision(index, index);
                for (int b = 0; b < a; b++)
                {
                    precision[(a * count) + b] = removed[b].Block == block ? system.Precision(index, removed[b].Index) : 0;
                }
            }

            int left = freedom - count;
            if (left < 1 || !Cholesky.TryFactor(precision, count))
            {
                return (double.PositiveInfinity, double.NaN);
            }

            Cholesky.Forward(precision, weights);
            double form = Math.Max(left * LeastVariance, quadratic - Cholesky.Dot(weights, weights));
            double partialSill = double.IsNaN(variogram.Sill) ? form / left : variogram.PartialSill;
            double deviance = logDeterminant + Cholesky.LogDeterminant(precision, count) + (left * Math.Log(partialSill)) + (form / partialSill);
            return (deviance, partialSill * variogram.TotalOverPartial);
        }
    }
}
