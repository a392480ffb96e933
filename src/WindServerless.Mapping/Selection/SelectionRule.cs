using WindServerless.Geostatistics.Validation;

namespace WindServerless.Mapping.Selection;

/// <summary>The lowest RMSE wins. Within 2% of it, the smallest absolute mean error wins.</summary>
internal static class SelectionRule
{
    private const double Margin = 1.02;

    /// <summary>Scores that agree to this many decimals are tied, and the earlier candidate wins. Rounding must not decide.</summary>
    private const int Decimals = 9;

    /// <summary>The winner, then the others by RMSE. Those without a score are left out.</summary>
    public static List<T> Rank<T>(IEnumerable<T> candidates, Func<T, Scores?> score)
    {
        var scored = candidates.Select(candidate => (Candidate: candidate, Scores: score(candidate))).Where(entry => entry.Scores is not null)
            .Select(entry => (entry.Candidate, Rmse: Math.Round(entry.Scores!.Rmse, Decimals), Bias: Math.Round(Math.Abs(entry.Scores.Me), Decimals)))
            .OrderBy(entry => entry.Rmse).ToList();
        int winner = Enumerable.Range(0, scored.Count).Where(i => scored[i].Rmse <= Margin * scored[0].Rmse).DefaultIfEmpty().MinBy(i => scored.Count == 0 ? 0 : scored[i].Bias);
        return [.. scored.Select((entry, i) => (entry.Candidate, i)).OrderBy(entry => entry.i != winner).Select(entry => entry.Candidate)];
    }
}
