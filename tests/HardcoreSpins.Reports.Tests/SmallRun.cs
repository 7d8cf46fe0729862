using System.Collections.Concurrent;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Tests;

/// <summary>A real run held in memory, with every measurement, a target error, a rectangle and undefined values.</summary>
internal static class SmallRun
{
    public const string Text = """
        name = small
        seed = 7
        sizes = [8, 12, 16]
        thermalization = 200
        bins = 40
        bin-size = 20
        fit { min-size = 8, min-p-prime = 2, cluster-min-size = 8 }
        models = [
          { delta = [0.3pi, 0.55pi, 0.6pi] }
          { delta = 0.5pi, measure = [correlation, clusters, bonds, heights, vortices], replicas = 2 }
          { delta = 0.4pi, sizes = [8], replicas = 2, bins = 300, target-error { chi = 0.1% } }
          { N = 3, p-prime = 2 }
          { N = 5, p-prime = 3 }
          { N = 5, p-prime = 1, sizes = [4] }
          { N = 6, p-prime = 5, sizes = [4x8], start = disordered }
        ]
        """;

    private static readonly ConcurrentDictionary<(Point, int), Bin[]> Chains = [];

    public static Sweep Sweep { get; } = SweepFile.Parse(Text);

    /// <param name="storedBins">Cuts every chain short, as in a run that has just begun.</param>
    public static RunAnalysis Analysis(string name = "small", int droppedBins = 0, int storedBins = int.MaxValue) => new(
        new Provenance(Sweep with { Name = name, Source = Sweep.Source with { Text = $"{Text}\n# {name}" } }, droppedBins),
        (point, replica) => Bins(point, replica).Take(storedBins));

    public static Bin[] Bins(SweepPoint point, int replica) => Chains.GetOrAdd((point.Point, replica), _ =>
    {
        var chain = new Chain(new ChainSpec(Sweep.Seed, point.Point, point.Schedule, replica));
        return [.. Enumerable.Range(0, point.Bins).Select(_ => chain.RunBin())];
    });

    /// <summary>Writes every file that a run, a report and the exports give.</summary>
    public static void WriteAll(this RunAnalysis run, TemporaryDirectory directory)
    {
        HardcoreSpins.Analysis.ResultTables.Write(directory.Root, run.Results);
        ReportFiles.Write(directory.Root, run.Results, run.Provenance, run.IsComplete);
        Exports.Write(directory.PathOf("results.json"), ExportFormat.Carlo, run);
        Exports.Write(directory.PathOf("run.h5"), ExportFormat.Hdf5, run);
        Exports.Write(directory.PathOf("bins.csv"), ExportFormat.Bins, run);
    }
}
