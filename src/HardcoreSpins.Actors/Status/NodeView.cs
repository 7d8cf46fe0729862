namespace HardcoreSpins.Actors;

/// <summary>Puts what a <see cref="NodeDecider"/> knows in the terms that users see.</summary>
internal sealed record NodeView(
    string Self, Slot[] Slots, List<Vitals> Up, string? Oldest, (string Name, NodeState State, Vitals? Last)[] Gone)
{
    public Progress ProgressOf(SweepDecider sweep) => Forecast.Of(
        sweep.Backlog, Up.SelectMany(node => node.Running).Where(lease => lease.SweepHash == sweep.Hash),
        Nodes(sweep.SupervisorName, [sweep]));

    public NodeStatus[] Nodes(string? supervisor, SweepDecider[] sweeps) =>
    [
        .. Up.OrderBy(node => node.Name, StringComparer.Ordinal).Select(node => new NodeStatus(
            node.Name, NodeState.Up, node.Name == supervisor, node.Name == Self, node.Workers, node.BinsPerSecond, node.Speed,
            [.. sweeps.SelectMany(sweep => Running(node, sweep))], node.BytesSent,
            node.BytesReceived) { IsPaused = node.IsPaused }),
        .. Gone.Select(node => new NodeStatus(
            node.Name, node.State, IsSupervisor: false, IsSelf: false, node.Last?.Workers ?? 0, 0, node.Last?.Speed, [],
            node.Last?.BytesSent ?? 0, node.Last?.BytesReceived ?? 0)),
    ];

    private static IEnumerable<RunningChain> Running(Vitals node, SweepDecider sweep) =>
        from lease in node.Running
        let chain = lease.SweepHash == sweep.Hash ? sweep.Backlog.Find(lease.Chain) : null
        where chain is not null
        select new RunningChain(
            lease.Chain.PointKey(), chain.Plan.Point.Point.ToString(), lease.Chain.Replica, lease.Steps,
            Math.Min(chain.Needed, chain.Plan.BinsAfter(lease.Steps)), chain.Needed);
}
