using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>The directory that a node works in: one run's, or a pool's.</summary>
internal interface IHome
{
    /// <summary>Where the process holds its lock and its <see cref="Mailbox"/>.</summary>
    string ControlDirectory { get; }

    /// <summary>The other nodes that this one has ever heard of. Any thread may ask.</summary>
    string[] Peers { get; }

    /// <summary>As the last process left it.</summary>
    SavedNode Load();

    /// <summary>
    /// Takes a <see cref="SaveQueue"/>, <see cref="SaveSummary"/>, <see cref="Remember"/>, <see cref="SavePause"/>,
    /// <see cref="VersionMet"/> or <see cref="PoolStatus"/>.
    /// </summary>
    void Save(object state);

    /// <summary>Makes all that was saved, and the status as it is now, visible to other processes.</summary>
    /// <returns>Why what the order has changed in a pool is not on the disk yet; null if it is.</returns>
    StoreException? Flush(IOrder order);

    /// <summary>Holds a user's sweep against what is stored. Any thread may ask.</summary>
    /// <exception cref="BadInputException">It does not fit the stored bins.</exception>
    CheckedSweep Check(Sweep sweep);

    /// <summary>Makes the record the edition in its sweep's store.</summary>
    /// <exception cref="RefusalException">It does not fit the stored bins.</exception>
    StatusBoard Open(SweepRecord record);

    /// <param name="state">Null if the store has failed.</param>
    void Close(StatusBoard board, RunState? state);
}

/// <param name="Queue">Null on a new node of a plain run.</param>
internal sealed record SavedNode(SweepQueue? Queue, SweepSummary[] Summaries, TimedPause? Pause);

/// <param name="Record">What the sweep would be stored as.</param>
/// <param name="Old">The entry that it would edit, if any.</param>
/// <param name="Changes">How it differs from the stored sweep, if there is one and it does.</param>
internal sealed record CheckedSweep(SweepRecord Record, QueueEntry? Old, SweepChanges? Changes);

/// <summary>A peer runs another version of hcspins.</summary>
internal sealed record VersionMet(string Version);

/// <param name="Pause">Null if the node is not paused, or only until its process ends.</param>
internal sealed record SavePause(TimedPause? Pause);

/// <summary>What <c>pause --for</c> has asked. It outlasts a restart, so it goes by the wall clock.</summary>
[MessagePackObject]
internal sealed record TimedPause([property: Key(0)] DateTimeOffset Began, [property: Key(1)] TimeSpan Length)
{
    public const string NoteName = "pause";

    /// <summary>Never more than the whole, even if the clock has been set back.</summary>
    public TimeSpan LeftAt(DateTimeOffset now) => now < Began ? Length : Length - (now - Began);
}
