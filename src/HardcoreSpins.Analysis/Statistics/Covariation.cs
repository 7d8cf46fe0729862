using static HardcoreSpins.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>How the noise of one point's observables is correlated, which a fit to several of them must know.</summary>
internal static class Covariation
{
    // A correlation from few bunches is itself noisy, and one that is too near 1 would give its point all the weight.
    private const int FewestBunches = 16;
    private const double Strongest = 0.98;

    /// <summary>The correlation coefficient of one observable with each of some others, where there are bins enough.</summary>
    public static Dictionary<string, double> With(
        string observable, string[] others, Dictionary<string, Deviation[]> pulls, Dictionary<string, Bunching> bunchings)
    {
        Dictionary<string, double> correlations = [];
        if (!pulls.TryGetValue(observable, out var own) || own.Length < FewestBunches)
            return correlations;
        foreach (var other in others.Where(pulls.ContainsKey))
        {
            var bunches =
                Math.Max(FewestBunches, Math.Min(bunchings[observable].Chosen.Bunches, bunchings[other].Chosen.Bunches));
            var first = Bunched(own, bunches);
            var second = Bunched(pulls[other], bunches);
            var correlation = Dot(first, second) / Math.Sqrt(Dot(first, first) * Dot(second, second));
            if (double.IsFinite(correlation))
                correlations[other] = Math.Clamp(correlation, -Strongest, Strongest);
        }
        return correlations;
    }

    private static double[] Bunched(Deviation[] blocks, int bunches) =>
        [.. blocks.Chunk(blocks.Length / bunches).Select(bunch => bunch.Sum(block => block.Sum))];
}
