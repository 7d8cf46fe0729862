using System.Collections;

namespace HardcoreSpins.Simulator;

internal static class Tracing
{
    /// <summary>A record on one line, with the contents of its lists.</summary>
    public static string Describe(object? what) => what switch
    {
        null => "-",
        IConvertible or ChainId or TimeSpan => $"{what}",
        ChainState state => $"{state.Chain} g{state.Generation} b{state.Bins} s{state.Steps}",
        SweepRecord record => $"{record.Name} r{record.Revision}",
        SweepQueue queue => $"queue {queue.Hash % 1000} {Describe(queue.Entries.Select(entry => entry.Record))}",
        BinRun run => $"bins {run.First}..{run.End}",
        ChainPlan or SweepPoint or byte[] or Judgement => "·",
        Exception failure => failure.Message,
        IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Take(12).Select(Describe))}]",
        _ => $"{what.GetType().Name}({string.Join(" ", Fields(what).Select(Describe))})",
    };

    private static IEnumerable<object?> Fields(object record) => record.GetType().GetProperties()
        .Where(property => property.CanWrite || record.GetType().IsValueType)
        .Select(property => property.GetValue(record));
}
