using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>What the supervisor knows of a run. It is also stored, for <c>status</c> in another process.</summary>
[MessagePackObject]
internal sealed record Progress(
    [property: Key(0)] long BinsDone,
    [property: Key(1)] long BinsTotal,
    [property: Key(2)] double Fraction,
    [property: Key(3)] TimeSpan? Eta,
    [property: Key(4)] NodeStatus[] Nodes,
    [property: Key(5)] ChainFailure[] Failures,
    [property: Key(6)] int OpenChains);

internal static class Forecast
{
    private const double LongestEtaSeconds = 1e11;

    public static Progress Of(Planner planner, NodeStatus[] nodes)
    {
        var backlog = planner.Backlog;
        var (binsDone, remaining, longest) = (backlog.BinsDone, backlog.LikelySeconds, backlog.Longest?.LikelySeconds ?? 0);

        // Running chains are a few seconds ahead of the store.
        foreach (var leases in planner.Nodes.Values.SelectMany(node => node.Report.Running).GroupBy(lease => lease.Chain))
        {
            if (backlog.Find(leases.Key) is not { IsStored: false } chain)
                continue;
            var steps = leases.Max(lease => lease.Steps);
            var unsaved = Math.Clamp((steps - chain.Steps) * chain.Plan.Cost.SecondsPerStep, 0, chain.LikelySeconds);
            binsDone += Math.Clamp(chain.Plan.BinsAfter(steps), chain.Stored.Bins, chain.Needed) - chain.Stored.Bins;
            remaining -= unsaved;
            longest = Math.Max(longest, chain.LikelySeconds - unsaved);
        }

        ChainFailure[] failures =
        [
            .. planner.Failed.OrderBy(chain => chain.Plan.Number)
                .Select(chain => new ChainFailure(
                    chain.Plan.Id.PointKey(), chain.Plan.Point.Point.ToString(), chain.Plan.Id.Replica, chain.Failure!)),
        ];
        var eta = backlog.Unforeseen > 0
            ? null
            : Eta(planner.Nodes.Values, remaining - planner.Failed.Sum(chain => chain.LikelySeconds), longest);
        return new Progress(binsDone, backlog.BinsTotal, Fraction(backlog, remaining), eta, nodes, failures, backlog.Open);
    }

    public static double Fraction(Backlog backlog, double remainingSeconds) =>
        backlog.BinsDone == backlog.BinsTotal ? 1 : Math.Clamp(1 - remainingSeconds / backlog.LikelyTotalSeconds, 0, 1);

    // A chain cannot be split, so the longest one sets a floor however many workers there are.
    private static TimeSpan? Eta(IEnumerable<KnownNode> nodes, double remaining, double longest)
    {
        var measured = nodes.Where(node => node is { ActiveWorkers: > 0, Report.Speed: > 0 }).ToList();
        if (measured.Count == 0)
            return null;
        var seconds = Math.Max(
            remaining / measured.Sum(node => node.ActiveWorkers * node.Report.Speed!.Value),
            longest / measured.Max(node => node.Report.Speed!.Value));
        return TimeSpan.FromSeconds(Math.Clamp(seconds, 0, LongestEtaSeconds));
    }
}
