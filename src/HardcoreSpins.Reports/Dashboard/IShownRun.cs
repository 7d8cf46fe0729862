using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>The run behind a dashboard. Any thread may ask it.</summary>
internal interface IShownRun
{
    RunStatus Status { get; }

    /// <summary>When the store was last written, if the status is read from there; null for a run in this process.</summary>
    DateTimeOffset? SavedAt { get; }

    T Read<T>(Func<RunStore, T> read);
}

/// <summary>A run in this process.</summary>
internal sealed class LiveRun(SweepRun run) : IShownRun
{
    public RunStatus Status => run.Status;

    public DateTimeOffset? SavedAt => null;

    public T Read<T>(Func<RunStore, T> read) => read(run.Store);
}
