using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>How a run stands, in words.</summary>
internal static class StatusText
{
    private const int MostListed = 10;

    public static string Contents(Sweep sweep)
    {
        var listed = $"{Units.Count(sweep.Listed.Count(), "point")} of "
            + Units.Count(sweep.Listed.DistinctBy(point => point.Point.Model).Count(), "model");
        var searches = sweep.Searches.Count == 1 ? "a search" : $"{sweep.Searches.Count} searches";
        if (sweep.Searches.Count == 0)
            return listed;
        return sweep.Listed.Any() ? $"{searches} and {listed}" : searches;
    }

    public static string Opening(RunStatus status, string directory, int workers) =>
        $"{(status.BinsDone > 0 ? "Resuming" : "Starting")} {status.Sweep.Name} in {directory}: {Contents(status.Sweep)} "
        + $"on {Units.Count(workers, "worker")}{(status.BinsDone > 0 ? $", {Bins(status)} stored" : "")}";

    public static string Bins(RunStatus status) => $"{status.BinsDone:N0} of {Units.Count(status.BinsTotal, "bin")}";

    public static string Progress(RunStatus status)
    {
        var nodes = status.Nodes.Count(node => node.State == NodeState.Up);
        return $"{Units.Percent(status.Fraction)}, {Bins(status)}"
            + (status.Sweep.Trails.Any(search => search.Ending is null) ? " asked for so far" : "")
            + (status.Eta is { } eta ? $", {Units.Time(eta.TotalSeconds)} left" : "")
            + (status.Nodes.Count > 1 ? $", {Units.Count(nodes, "node")}" : "")
            + (status.IsPaused ? ", paused here" : "");
    }

    public static IEnumerable<string> Problems(RunStatus status)
    {
        foreach (var failure in status.Failures.Take(MostListed))
            yield return $"replica {failure.Replica} of {failure.Point} failed: {failure.Reason}";
        if (status.Failures.Count > MostListed)
            yield return $"and {status.Failures.Count - MostListed:N0} more";
        if (status.Failures.Any(failure => failure.IsCrash()))
            yield return "if a chain crashes at the same place in every run, --restart-failed computes it without its checkpoint";
        if (status.Mismatches > 0)
            yield return $"two copies of a bin differed {Units.Count(status.Mismatches, "time")}; "
                + "those chains were discarded and begun again";
    }

    /// <summary>Everything but the results, in paragraphs that each end with an empty line.</summary>
    /// <param name="inQueue">The state of a pool's sweep.</param>
    public static IEnumerable<string> Overview(RunStatus status, SweepState? inQueue)
    {
        // In a stopped pool nothing waits for its turn.
        var isInStoppedPool = inQueue == SweepState.Queued && status.State != RunState.Running;
        var state = inQueue is { } queued && !isInStoppedPool ? Values.Name(queued) : Values.Name(status.State);
        return Paragraphs(
            [$"{status.Sweep.Name}: {state}, {Progress(status)}", .. Problems(status)], [], status.Nodes, status.Events);
    }

    public static IEnumerable<string> Overview(PoolStatus status, string directory)
    {
        var waiting = status.Sweeps.Count(sweep => sweep.State is SweepState.Running or SweepState.Queued);
        var queue = new TextTable<QueuedSweep>(status.Sweeps)
            .With("sweep", sweep => sweep.Name)
            .With("state", sweep => Values.Name(sweep.State))
            .With("priority", sweep => sweep.Priority, alignRight: true)
            .With("bins", sweep => $"{sweep.BinsDone:N0}/{sweep.BinsTotal:N0}", alignRight: true)
            .With("left", sweep => sweep.Eta is { } eta ? Units.Time(eta.TotalSeconds) : null, alignRight: true)
            .WithNote("why", sweep => sweep.Reason ?? "");
        var state = status switch
        {
            { IsServed: false } => "stopped",
            { IsPaused: true } => "running, paused here",
            _ => "running",
        };
        return Paragraphs(
            [$"pool {directory}: {state}, {Units.Count(waiting, "sweep")} to do"], [.. queue.Lines()], status.Nodes,
            status.Events);
    }

    public static string Timestamp(DateTimeOffset time) => $"{LocalTime.Of(time):yyyy-MM-dd HH:mm:ss}";

    public static TextTable<NodeStatus> Nodes(IReadOnlyList<NodeStatus> nodes) => new TextTable<NodeStatus>(nodes)
        .With("node", node => node.Name)
        .With("state", node => (node.IsPaused ? "paused" : Values.Name(node.State))
            + (node.IsSupervisor && nodes.Count > 1 ? ", supervisor" : ""))
        .With("workers", node => node.Workers, alignRight: true)
        .With("bins/s", node => Units.Rate(node.BinsPerSecond), alignRight: true)
        .With("speed", node => $"{node.Speed:0.00}", alignRight: true)
        .With("sent", node => node.BytesSent > 0 ? Units.Bytes(node.BytesSent) : null, alignRight: true)
        .With("received", node => node.BytesReceived > 0 ? Units.Bytes(node.BytesReceived) : null, alignRight: true);

    private static IEnumerable<string> Paragraphs(
        string[] summary, string[] queue, IReadOnlyList<NodeStatus> nodes, IReadOnlyList<RunEvent> events)
    {
        string[][] paragraphs =
        [
            summary, queue, [.. Nodes(nodes).Lines()], [.. Chains(nodes)],
            [.. events.TakeLast(MostListed).Select(happened => $"{Timestamp(happened.Time)}  {happened.Text}")],
        ];
        return paragraphs.Where(lines => lines.Length > 0).SelectMany(lines => lines.Append(""))
            .SelectMany(line => Window.Wrap(line, Window.Width));
    }

    private static IEnumerable<string> Chains(IReadOnlyList<NodeStatus> nodes) =>
        new TextTable<(string Node, RunningChain Chain)>(
            [.. nodes.SelectMany(node => node.Running.Select(chain => (node.Name, chain)))])
            .With("running", row => row.Chain.Point)
            .With("replica", row => row.Chain.Replica, alignRight: true)
            .With("bins", row => $"{row.Chain.BinsDone}/{row.Chain.BinsTotal}", alignRight: true)
            .With("on", row => row.Node)
            .Lines();
}
