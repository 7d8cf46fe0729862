namespace HardcoreSpins.Benchmarks;

/// <summary>
/// Two programs' costs, measured in turn, each alone on the core. The machine's own speed drifts, so each of our turns is set
/// against the baseline's just before and after it.
/// </summary>
internal sealed record Turns(double Baseline, double Ours, double[] Ratios)
{
    public const int Count = 3;

    public string Ratio => $"{Ratios.Average():G3} ({Ratios.Min():G3} to {Ratios.Max():G3})";

    /// <param name="ours">Is given the turn's number, from 1.</param>
    public static Turns Take(Func<double> baseline, Func<int, double> ours)
    {
        List<double> theirs = [baseline()], own = [];
        for (var turn = 1; turn <= Count; turn++)
        {
            own.Add(ours(turn));
            theirs.Add(baseline());
        }
        return new(theirs.Average(), own.Average(), [.. own.Select((cost, i) => (theirs[i] + theirs[i + 1]) / 2 / cost)]);
    }
}
