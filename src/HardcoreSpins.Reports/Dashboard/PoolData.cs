using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>A pool's queue, and the dashboard of each of its sweeps.</summary>
/// <param name="live">By its name, a sweep that this process has open. Any other is read from its directory.</param>
/// <param name="warn">Hears why a sweep's directory can no longer be read.</param>
internal sealed class PoolData(string pool, Func<PoolStatus> status, Func<string, RunStatus?> live, Action<string> warn)
{
    // A node stands for months, and must not keep the results of every sweep that was ever looked at.
    private const int MostKept = 8;

    private readonly OrderedDictionary<string, DashboardData> _sweeps = [];

    public byte[] Status() => Json.Bytes(StatusJson.Of(status()));

    /// <summary>Null unless it is that of a sweep in the queue, so a request cannot name any other directory.</summary>
    public DashboardData? SweepIn(string directory)
    {
        if (Array.Find(status().Sweeps, sweep => DirectoryNames.For(sweep.Name) == directory)?.Name is not { } name)
            return null;
        lock (_sweeps)
        {
            if (!_sweeps.Remove(name, out var data))
                data = new DashboardData(new PooledSweep(PoolDirectory.OfSweep(pool, name), () => live(name), warn));
            if (_sweeps.Count == MostKept)
                _sweeps.RemoveAt(0);
            return _sweeps[name] = data;
        }
    }

    /// <summary>The node may open or close it at any moment, so its store is read as another process would.</summary>
    private sealed class PooledSweep(string directory, Func<RunStatus?> live, Action<string> warn) : IShownRun
    {
        private readonly Lazy<StoredRun> _stored =
            new(() => new StoredRun(directory, warn, TimeProvider.System), LazyThreadSafetyMode.PublicationOnly);

        public RunStatus Status => live() ?? _stored.Value.Status;

        public DateTimeOffset? SavedAt => live() is null ? _stored.Value.SavedAt : null;

        public T Read<T>(Func<RunStore, T> read)
        {
            using var store = RunStore.OpenReadOnly(directory);
            return read(store);
        }
    }
}
