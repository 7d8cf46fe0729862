using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli.Tests;

/// <summary>A sweep that can grow until it outlasts a fault, and its results from an undisturbed run on one machine.</summary>
public sealed class FaultSweep
{
    private const double FirstComputeSeconds = 12;
    private const int MostDoublings = 3;

    private const string Points = """
        sizes = [16, 24, 136], thermalization = 20, bin-size = 4, replicas = 2
        models = [{ delta = 0.56pi }, { N = 16, p-prime = 9 }]
        models += { lattice = cubic, components = [2, 3], delta = 0.7pi, sizes = 6 }
        models += { lattice = kagome, delta = 0.6pi, sense = exclusion, sizes = 6 }
        """;

    private static readonly double SecondsPerBin = SweepFile.Parse(Points).Points
        .Sum(point => point.Replicas * point.Schedule.BinSize * ChainCost.Of(point.Point, point.Schedule).SecondsPerStep);

    private int _doublings;
    private string? _results;

    public string Text => $"{Points}\nbins = {(int)(FirstComputeSeconds / SecondsPerBin) << _doublings}";

    public bool CanGrow => _doublings < MostDoublings;

    public void Grow() => (_doublings, _results) = (_doublings + 1, null);

    public async Task<string> ResultsAsync()
    {
        if (_results is not null)
            return _results;
        using var alone = new Workspace(Text);
        (await alone.RunAsync("--out", "alone")).Expect(0);
        return _results = await File.ReadAllTextAsync(alone.PathOf("alone", "results.csv"));
    }
}
