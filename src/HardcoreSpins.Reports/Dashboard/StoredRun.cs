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
    private const int RestPerReadingTime = 20;
    private static readonly TimeSpan ShortestRest = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestWaitForReading = TimeSpan.FromSeconds(2);

    private readonly string _directory;
    private readonly Action<string> _warn;
    private readonly TimeProvider _time;

    // The last reading that has ended. Only the reading in progress replaces it, and any thread may read it.
    private volatile Reading _latest;

    // The reading in progress, or else a completed task. The lock guards it, so there is at most one reading at a time.
    private readonly Lock _lock = new();
    private Task _readingInProgress = Task.CompletedTask;

    /// <param name="warn">Hears why the directory can no longer be read.</param>
    /// <exception cref="BadInputException">The directory holds no run.</exception>
    /// <exception cref="StoreException">The store is damaged or has a newer format.</exception>
    public StoredRun(string directory, Action<string> warn, TimeProvider time)
    {
        _directory = directory;
        _warn = warn;
        _time = time;

        // The first reading's time is mostly compilation, which says nothing about the next.
        _latest = ReadDirectory(earlier: null) with { Rest = ShortestRest };
    }

    /// <exception cref="StoreException">The directory can no longer be read.</exception>
    public RunStatus Status
    {
        get
        {
            ReadAgainIfDue();
            var latest = _latest;
            return latest.Failure is null ? latest.Status : throw new StoreException(latest.Failure);
        }
    }

    public DateTimeOffset? SavedAt => _latest.Stamp.SavedAt;

    public T Read<T>(Func<RunStore, T> read)
    {
        using var store = RunStore.OpenReadOnly(_directory);
        return read(store);
    }

    private void ReadAgainIfDue()
    {
        lock (_lock)
        {
            if (!_readingInProgress.IsCompleted || !IsOutOfDate(_latest))
                return;
            _readingInProgress = Task.Run(ReplaceLatest);

            // A long reading must not keep the page waiting: a later request gets it.
            _readingInProgress.Wait(LongestWaitForReading);
        }
    }

    private void ReplaceLatest() => _latest = ReadDirectory(earlier: _latest);

    private bool IsOutOfDate(Reading reading)
    {
        // That a run has begun or ended is shown at once.
        var stamp = CurrentStamp();
        if (stamp.IsRunning != reading.Stamp.IsRunning)
            return true;

        // The status of a running process can change without a save: it may have stopped reporting.
        var mayHaveChanged = stamp != reading.Stamp || stamp.IsRunning || reading.Failure is not null;
        var hasRested = _time.GetElapsedTime(reading.EndedAt) >= reading.Rest;
        return mayHaveChanged && hasRested;
    }

    private Stamp CurrentStamp() =>
        new(RunLock.IsHeld(_directory), File.GetLastWriteTimeUtc(Path.Combine(_directory, RunStore.FileName)));

    /// <summary>A failure of the first reading is thrown. A later one is kept in the reading, and reported if new.</summary>
    private Reading ReadDirectory(Reading? earlier)
    {
        var beganAt = _time.GetTimestamp();
        var stamp = CurrentStamp();
        try
        {
            return Finish(RunStatus.Read(_directory), failure: null);
        }
        catch (Exception failure) when (earlier is not null)
        {
            if (failure.Message != earlier.Failure)
                _warn(failure.Message);
            return Finish(earlier.Status, failure.Message);
        }

        Reading Finish(RunStatus status, string? failure)
        {
            var rest = ShortestRest + RestPerReadingTime * _time.GetElapsedTime(beganAt);
            return new Reading(status, failure, stamp, EndedAt: _time.GetTimestamp(), rest);
        }
    }

    /// <summary>What is cheap to see of the directory, and tells whether it has changed.</summary>
    private readonly record struct Stamp(bool IsRunning, DateTimeOffset SavedAt);

    /// <param name="Failure">Why the directory could not be read. The status is then that of an earlier reading.</param>
    /// <param name="Stamp">Taken before the reading began, so that a save during it counts as a change.</param>
    /// <param name="Rest">How long after its end the next reading may begin.</param>
    private sealed record Reading(RunStatus Status, string? Failure, Stamp Stamp, long EndedAt, TimeSpan Rest);
}
