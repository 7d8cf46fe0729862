using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>What a node knows of a run. It is also stored, for <c>status</c> in another process.</summary>
[MessagePackObject]
internal sealed record Progress(
    [property: Key(0)] long BinsDone,
    [property: Key(1)] long BinsTotal,
    [property: Key(2)] double Fraction,
    [property: Key(3)] TimeSpan? Eta,
    [property: Key(4)] NodeStatus[] Nodes,
    [property: Key(5)] ChainFailure[] Failures,
    [property: Key(6)] int OpenChains);

/// <summary>How far a run has come, and how long it will still take.</summary>
internal static class Forecast
{
    private const double LongestEtaSeconds = 1e11;

    /// <param name="running">The leases of this sweep on all nodes.</param>
    public static Progress Of(Backlog backlog, IEnumerable<Lease> running, NodeStatus[] nodes)
    {
        var binsDone = backlog.BinsDone;
        var remaining = backlog.LikelySeconds;

        // Running chains are a few seconds ahead of the store.
        var unsaved = new Dictionary<ChainId, double>();
        foreach (var leases in running.GroupBy(lease => lease.Chain))
        {
            if (backlog.Find(leases.Key) is not { IsStored: false } chain)
                continue;
            var steps = leases.Max(lease => lease.Steps);
            var seconds = Math.Clamp((steps - chain.LikelySteps) * chain.Plan.Cost.SecondsPerStep, 0, chain.LikelySeconds);
            unsaved[leases.Key] = seconds;
            remaining -= seconds;
            binsDone += Math.Clamp(chain.Plan.BinsAfter(steps), chain.Stored.Bins, chain.Needed) - chain.Stored.Bins;
        }
        var longest = backlog.Costliest.Where(chain => chain.Failure is null)
            .Max(chain => (double?)chain.LikelySeconds - unsaved.GetValueOrDefault(chain.Plan.Id)) ?? 0;

        ChainFailure[] failures =
        [
            .. backlog.Failed.OrderBy(chain => chain.Plan.Number)
                .Select(chain => new ChainFailure(
                    chain.Plan.Id.PointKey(), chain.Plan.Point.Point.ToString(), chain.Plan.Id.Replica, chain.Failure!)),
        ];
        var eta = backlog.Unforeseen > 0
            ? null
            : Eta(nodes, remaining - backlog.Failed.Sum(chain => chain.LikelySeconds), longest);
        return new Progress(binsDone, backlog.BinsTotal, Fraction(backlog, remaining), eta, nodes, failures, backlog.Unfinished);
    }

    public static double Fraction(Backlog backlog, double remainingSeconds)
    {
        if (backlog.BinsDone == backlog.BinsTotal && !backlog.IsSearching)
            return 1;
        return backlog.BinsTotal == 0 ? 0 : Math.Clamp(1 - remainingSeconds / backlog.LikelyTotalSeconds, 0, 1);
    }

    // A chain cannot be split, so the longest one sets a floor however many workers there are.
    private static TimeSpan? Eta(NodeStatus[] nodes, double remaining, double longest)
    {
        var measured = Array.FindAll(nodes, node => node is { State: NodeState.Up, IsPaused: false, Workers: > 0, Speed: > 0 });
        if (measured.Length == 0)
            return null;
        var seconds = Math.Max(
            remaining / measured.Sum(node => node.Workers * node.Speed!.Value),
            longest / measured.Max(node => node.Speed!.Value));
        return TimeSpan.FromSeconds(Math.Clamp(seconds, 0, LongestEtaSeconds));
    }
}
