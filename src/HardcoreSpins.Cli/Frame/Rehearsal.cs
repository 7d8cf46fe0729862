using Akka.Configuration;
using HardcoreSpins.Actors;
using HardcoreSpins.Analysis;
using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>
/// Nearly all of a short run is .NET loading and compiling code at its first use, one stage after another. So a spare core
/// takes a tiny sweep through the later stages, in memory, while the real run is still at the first.
/// </summary>
internal static class Rehearsal
{
    // Set by Package.targets. In the plain build it would only add to the work of the tests, which keep every core busy.
    private const string Switch = "HardcoreSpins.Rehearse";

    public static void Begin()
    {
        var isWanted = AppContext.TryGetSwitch(Switch, out var isOn) && isOn;
        var hasRoom = Environment.ProcessorCount > 1 && VirtualMemory.Limit is null;
        if (isWanted && hasRoom)
            _ = Task.Factory.StartNew(PerformUnseen, TaskCreationOptions.LongRunning);
    }

    /// <summary>Nothing waits for this, or hears of its failure: the real run will meet the same one, and explain it.</summary>
    public static void Perform(TextWriter output)
    {
        // The results are of no use. Each call only loads the code that the real run will need.
        ConfigurationFactory.Default().GetTimeSpan("akka.actor.creation-timeout");

        var sweep = SweepFile.Parse("sizes = [8], models = [{ delta = 0.5pi }], thermalization = 1, bins = 4, bin-size = 1");
        Packing.Pack(SweepRecord.Of(sweep, stored: null));

        var point = sweep.Points[0];
        var chain = new Chain(new ChainSpec(sweep.Seed, point.Point, point.Schedule));
        Bin[] bins = [.. Enumerable.Range(0, point.Bins).Select(_ => chain.RunBin())];
        var run = new RunAnalysis(new Provenance(sweep), (_, _) => bins);
        foreach (var table in ResultTables.Of(run.Results))
            table.WriteCsv(output);

        ReportPage.Write(output, run.Results, SweepFigures.Of(run.Results), run.Provenance, run.IsComplete);
        output.Write(ResultText.Of(run.Results, Window.Unlimited));
    }

    private static void PerformUnseen()
    {
        // Without it, the first hash would abort the process before the real run could say why.
        if (OpenSslLibrary.IsAvailable())
            Perform(TextWriter.Null);
    }
}
