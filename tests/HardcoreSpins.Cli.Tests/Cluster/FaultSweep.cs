using System.Diagnostics;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli.Tests;

/// <summary>A sweep that outlasts a fault on any machine, and its results from an undisturbed run on one.</summary>
public sealed class FaultSweep : IAsyncLifetime
{
    private const double ComputeSeconds = 12;

    private const string Points = """
        sizes = [16, 24, 136], thermalization = 20, bin-size = 4, replicas = 2
        models = [{ delta = 0.56pi }, { N = 16, p-prime = 9 }]
        """;

    public string Text { get; private set; }

    public string Results { get; private set; }

    public async ValueTask InitializeAsync()
    {
        var secondsPerBin = SweepFile.Parse(Points).Points.Sum(point => point.Replicas * SecondsPerBin(point));
        Text = $"{Points}\nbins = {(int)(ComputeSeconds / secondsPerBin)}";
        using var alone = new Workspace(Text);
        (await alone.RunAsync("--out", "alone")).Expect(0);
        Results = await File.ReadAllTextAsync(alone.PathOf("alone", "results.csv"));
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    // One of the shorter of many short timings, so that other load on the machine does not shorten the sweep.
    private static double SecondsPerBin(SweepPoint point)
    {
        var chain = new Chain(new ChainSpec(1, point.Point, point.Schedule, 0));
        chain.RunBin();
        var timings = Enumerable.Range(0, 200).Select(_ =>
        {
            var began = Stopwatch.GetTimestamp();
            chain.Step();
            return Stopwatch.GetElapsedTime(began).TotalSeconds;
        });
        return point.Schedule.BinSize * timings.Order().ElementAt(80);
    }
}
