using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>
/// A run as its directory holds it. That is read again only when a page asks and the store has changed, and no file stays open
/// in between.
/// </summary>
internal sealed class StoredRun : IShownRun
{
    // A reading analyses every bin. Resting so many times as long keeps following a run to 5% of one core.
    private const int RestsPerReading = 20;
    private static readonly TimeSpan ShortestRest = TimeSpan.FromSeconds(2);

    private readonly Lock _gate = new();
    private readonly string _directory;
    private readonly Action<string> _warn;
    private readonly TimeProvider _time;
    private volatile Reading _last;
    private Task _next = Task.CompletedTask;

    /// <param name="warn">Hears why the directory can no longer be read.</param>
    /// <exception cref="BadInputException">The directory holds no run.</exception>
    /// <exception cref="StoreException">The store is damaged or has a newer format.</exception>
    public StoredRun(string directory, Action<string> warn, TimeProvider time)
    {
        (_directory, _warn, _time) = (directory, warn, time);
        // The first reading's time is mostly compilation, which says nothing about the next.
        _last = Take(earlier: null) with { Rest = ShortestRest };
    }

    /// <exception cref="StoreException">The directory can no longer be read.</exception>
    public RunStatus Status
    {
        get
        {
            lock (_gate)
            {
                if (_next.IsCompleted && IsDue(_last))
                {
                    _next = Task.Run(() => _last = Take(_last));
                    // A long reading must not keep the page waiting: a later request gets it.
                    _next.Wait(ShortestRest);
                }
            }
            var last = _last;
            return last.Failure is null ? last.Status : throw new StoreException(last.Failure);
        }
    }

    public DateTimeOffset? SavedAt => _last.Stamp.SavedAt;

    public T Read<T>(Func<RunStore, T> read)
    {
        using var store = RunStore.OpenReadOnly(_directory);
        return read(store);
    }

    // That a run has begun or ended is shown at once. One that is going may also have fallen silent.
    private bool IsDue(Reading last) => Look() is var now && (now.IsRunning != last.Stamp.IsRunning
        || (_time.GetElapsedTime(last.EndedAt) >= last.Rest && (now != last.Stamp || now.IsRunning || last.Failure is not null)));

    private Stamp Look() =>
        new(RunLock.IsHeld(_directory), File.GetLastWriteTimeUtc(Path.Combine(_directory, RunStore.FileName)));

    private Reading Take(Reading? earlier)
    {
        var (began, stamp) = (_time.GetTimestamp(), Look());
        try
        {
            return Ended(RunStatus.Read(_directory), failure: null);
        }
        catch (Exception failure) when (earlier is not null)
        {
            if (failure.Message != earlier.Failure)
                _warn(failure.Message);
            return Ended(earlier.Status, failure.Message);
        }

        Reading Ended(RunStatus status, string? failure) =>
            new(status, failure, stamp, _time.GetTimestamp(), ShortestRest + RestsPerReading * _time.GetElapsedTime(began));
    }

    private readonly record struct Stamp(bool IsRunning, DateTimeOffset SavedAt);

    private sealed record Reading(RunStatus Status, string? Failure, Stamp Stamp, long EndedAt, TimeSpan Rest);
}
