namespace HardcoreSpins.Actors;

/// <summary>Tells the user which nodes come and go, and remembers those that went.</summary>
internal sealed class Roster(string self, EventLog events)
{
    private readonly SortedDictionary<string, NodeStatus> _gone = new(StringComparer.Ordinal);
    private Colleagues? _present;

    public void Update(Colleagues now, IReadOnlyDictionary<string, KnownNode> known)
    {
        var before = _present?.Nodes ?? [self];
        foreach (var name in now.Nodes.Except(before))
        {
            _gone.Remove(name);
            events.Add(Severity.Notice, $"node {name} joined");
        }
        foreach (var name in before.Except(now.Nodes))
        {
            var report = known.GetValueOrDefault(name)?.Report;
            var left = now.Departed.Contains(name);
            _gone[name] = new NodeStatus(
                name, left ? NodeState.Left : NodeState.Lost, IsSupervisor: false, IsSelf: false,
                report?.Workers ?? 0, 0, report?.Speed, [],
                report?.BytesSent ?? 0, report?.BytesReceived ?? 0);
            events.Add(left ? Severity.Notice : Severity.Warning,
                left ? $"node {name} left" : $"node {name} was lost; its points go on elsewhere");
        }
        if (_present is not null && _present.Nodes[0] != self && now.Nodes[0] == self)
            events.Add(Severity.Notice, "this node now supervises");
        _present = now;
    }

    public NodeStatus[] Describe(Planner planner, string? supervisor) =>
    [
        .. planner.Nodes.Values.OrderBy(node => node.Name, StringComparer.Ordinal).Select(node => new NodeStatus(
            node.Name, NodeState.Up, node.Name == supervisor, node.Name == self, node.Report.Workers, node.Report.BinsPerSecond,
            node.Report.Speed, [.. Running(node, planner.Backlog)], node.Report.BytesSent, node.Report.BytesReceived)),
        .. _gone.Values,
    ];

    private static IEnumerable<RunningChain> Running(KnownNode node, Backlog backlog) =>
        from lease in node.Report.Running
        let chain = backlog.Find(lease.Chain)
        where chain is not null
        select new RunningChain(
            lease.Chain.PointKey(), chain.Plan.Point.Point.ToString(), lease.Chain.Replica, lease.Steps,
            Math.Min(chain.Needed, chain.Plan.BinsAfter(lease.Steps)), chain.Needed);
}
