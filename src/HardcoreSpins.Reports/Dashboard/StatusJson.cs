using HardcoreSpins.Actors;
using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>A run's status as JSON, the same for <c>status --json</c> and for the dashboard.</summary>
internal static class StatusJson
{
    public static string WithTables(RunStatus status, IReadOnlyList<string> runVersions, SweepState? inQueue)
    {
        var (json, results) = (Of(status), status.Results ?? SweepResults.Empty);
        json["points"] = ResultRows.Points(results.Points);
        json["exponents"] = ResultRows.Models(results.Models);
        json["fits"] = ResultRows.Fits(results.Fits);
        json["run_versions"] = runVersions;
        json["queue_state"] = inQueue;
        return Json.Indented(json);
    }

    public static Dictionary<string, object?> Of(RunStatus status) => new()
    {
        ["name"] = status.Sweep.Name,
        ["seed"] = status.Sweep.Seed,
        ["state"] = status.State,
        ["bins_done"] = status.BinsDone,
        ["bins_total"] = status.BinsTotal,
        ["fraction"] = status.Fraction,
        ["eta_seconds"] = status.Eta?.TotalSeconds,
        ["mismatches"] = status.Mismatches,
        ["nodes"] = status.Nodes.Select(Of),
        ["failures"] =
            status.Failures.Select(failure => new { Key = failure.PointKey, failure.Point, failure.Replica, failure.Reason }),
        ["events"] = status.Events.Select(Of),
        ["points_total"] = status.Sweep.Points.Count,
        ["points_complete"] = status.Results?.Points.Count(point => point.IsComplete) ?? 0,
        ["points_flagged"] = status.Results?.Points.Count(point => point.IsComplete && point.Flags != Warnings.None) ?? 0,
        ["transitions"] = ResultRows.Transitions(status.Results?.Transitions ?? []),
        ["paused"] = status.IsPaused,
        ["searches"] = status.Sweep.Trails.Select(Of),
    };

    public static Dictionary<string, object?> Of(PoolStatus status) => new()
    {
        ["state"] = status.IsServed ? RunState.Running : RunState.Stopped,
        ["paused"] = status.IsPaused,
        ["sweeps"] = status.Sweeps.Select(sweep => new
        {
            sweep.Name,
            sweep.State,
            sweep.BinsDone,
            sweep.BinsTotal,
            sweep.Priority,
            EtaSeconds = sweep.Eta?.TotalSeconds,
            sweep.Reason,
            Directory = DirectoryNames.For(sweep.Name),
        }),
        ["nodes"] = status.Nodes.Select(Of),
        ["events"] = status.Events.Select(Of),
    };

    private static object Of(SearchTrail search) => new
    {
        System = search.Goal.System.ToString(),
        FromOverPi = search.Goal.From,
        ToOverPi = search.Goal.To,
        ErrorOverPi = search.Goal.Error,
        Outcome = search.Ending?.Outcome switch
        {
            SearchOutcome.Found => "found",
            SearchOutcome.NoTransition => "none",
            SearchOutcome.Limited => "limited",
            _ => null,
        },
        Note = search.State,
        Rounds = ResultRows.Rounds(search),
    };

    private static object Of(RunEvent happened) => new { happened.Time, happened.Severity, happened.Text };

    private static object Of(NodeStatus node) => new
    {
        node.Name,
        node.State,
        Supervisor = node.IsSupervisor,
        Self = node.IsSelf,
        node.Workers,
        node.BinsPerSecond,
        node.Speed,
        node.BytesSent,
        node.BytesReceived,
        Running = node.Running.Select(
            chain => new { Key = chain.PointKey, chain.Point, chain.Replica, chain.Steps, chain.BinsDone, chain.BinsTotal }),
        Paused = node.IsPaused,
    };
}
