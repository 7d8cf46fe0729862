namespace HardcoreSpins.Actors;

/// <summary>Puts what a <see cref="NodeDecider"/> knows in the terms that users see.</summary>
/// <param name="Sweeps">In their turn.</param>
/// <param name="First">The first of them that needs work.</param>
/// <param name="Oldest">The island's oldest member; null without an island.</param>
internal sealed record NodeView(
    string Self, SweepLifecycle[] Sweeps, SweepLifecycle? First, List<Vitals> Up, string? Oldest, GoneNode[] Gone)
{
    public Progress ProgressOf(SweepDecider sweep)
    {
        var leases = Up.SelectMany(node => node.Running).Where(lease => lease.SweepHash == sweep.Hash);
        return Forecast.Of(sweep.Backlog, leases, Nodes(sweep.SupervisorName, [sweep]));
    }

    /// <param name="sweeps">Those whose running chains are to be listed.</param>
    public NodeStatus[] Nodes(string? supervisor, SweepDecider[] sweeps)
    {
        var up = Up.OrderBy(node => node.Name, StringComparer.Ordinal).Select(node => new NodeStatus(
            node.Name, NodeState.Up, node.Name == supervisor, node.Name == Self, node.Workers, node.BinsPerSecond, node.Speed,
            [.. sweeps.SelectMany(sweep => RunningChains(node, sweep))], node.BytesSent, node.BytesReceived)
        {
            IsPaused = node.IsPaused,
        });
        var gone = Gone.Select(node => new NodeStatus(
            node.Name, node.State, IsSupervisor: false, IsSelf: false, node.Last?.Workers ?? 0, BinsPerSecond: 0,
            node.Last?.Speed, Running: [], node.Last?.BytesSent ?? 0, node.Last?.BytesReceived ?? 0));
        return [.. up, .. gone];
    }

    private static IEnumerable<RunningChain> RunningChains(Vitals node, SweepDecider sweep) =>
        from lease in node.Running
        where lease.SweepHash == sweep.Hash
        let chain = sweep.Backlog.Find(lease.Chain)
        where chain is not null
        select new RunningChain(
            lease.Chain.PointKey(), chain.Plan.Point.Point.ToString(), lease.Chain.Replica, lease.Steps,
            Math.Min(chain.Needed, chain.Plan.BinsAfter(lease.Steps)), chain.Needed);
}

/// <param name="Last">The last that was heard of it, if anything was.</param>
internal sealed record GoneNode(string Name, NodeState State, Vitals? Last);
