namespace HardcoreSpins.Actors;

/// <summary>The directory that a node works in: one run's, or a pool's.</summary>
internal interface IHome
{
    /// <summary>Where the node keeps what it knows of itself and its peers.</summary>
    RunStore Store { get; }

    /// <summary>As the last process left it.</summary>
    (SweepQueue? Queue, Ending[] Endings) Load();

    /// <summary>Takes a <see cref="SaveQueue"/>, <see cref="SaveEndings"/>, <see cref="VersionMet"/> or pool's status.</summary>
    void Save(object state);

    /// <summary>Makes all that was saved, and the status as it is now, visible to other processes.</summary>
    void Flush();

    /// <summary>The record that a user's sweep would make, the entry that it would edit, and how. Any thread may ask.</summary>
    /// <exception cref="BadInputException">It does not fit the stored bins.</exception>
    (SweepRecord Record, QueueEntry? Old, SweepChanges? Changes) Check(Sweep sweep);

    /// <summary>Makes the record the edition in its sweep's store.</summary>
    /// <exception cref="RefusalException">It does not fit the stored bins.</exception>
    StatusBoard Open(SweepRecord record);

    /// <param name="state">Null if the store has failed.</param>
    void Close(StatusBoard board, RunState? state);
}

/// <summary>A peer runs another version of hcspins.</summary>
internal sealed record VersionMet(string Version);
