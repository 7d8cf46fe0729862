using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>The chains that changed in the sender's store between two of its versions.</summary>
/// <param name="Session">The version at which the sender opened the sweep. It tells one opening from another.</param>
/// <param name="IsWhole">False for a supervisor that is no neighbour. It hears only of what the sender ran or backed up.</param>
/// <param name="Fresh">The sender's own work, which the receiver is to back up at once.</param>
/// <param name="Receipt">A version of the receiver's store of which the sender holds everything, or 0.</param>
/// <param name="LacksBins">
/// A receiver that has closed the sweep opens it again. With <paramref name="IsLeaving"/>, the sender is on a visit and
/// asks for copies. Without, it has the sweep on turn.
/// </param>
/// <param name="IsLeaving">The sender makes no work, and waits only for copies and receipts. A visitor always is.</param>
[MessagePackObject]
internal sealed record News(
    [property: Key(0)] long Session,
    [property: Key(1)] bool IsWhole,
    [property: Key(2)] long Since,
    [property: Key(3)] long Until,
    [property: Key(4)] bool HasMore,
    [property: Key(5)] ChainState[] Fresh,
    [property: Key(6)] ChainState[] Other,
    [property: Key(7)] long Receipt,
    [property: Key(8)] bool LacksBins,
    [property: Key(9)] bool IsLeaving) : IPeerMessage
{
    /// <summary>The sender has the sweep on turn.</summary>
    [IgnoreMember]
    public bool AsksForWork => LacksBins && !IsLeaving;

    /// <summary>The sender is on a visit.</summary>
    [IgnoreMember]
    public bool AsksForCopies => LacksBins && IsLeaving;

    public bool IsWellFormed() => WellFormed.All(Fresh, WellFormed.State) && WellFormed.All(Other, WellFormed.State);
}

/// <summary>What a pool's node holds of the sweeps that it has closed. Those without any work are left out.</summary>
[MessagePackObject]
internal sealed record Inventory([property: Key(0)] ClosedCopy[] Copies) : IPeerMessage
{
    public bool IsWellFormed() => WellFormed.All(Copies, _ => true);
}

/// <param name="Digest">As in <see cref="SweepSummary"/>.</param>
[MessagePackObject]
internal sealed record ClosedCopy(
    [property: Key(0)] ulong SweepHash,
    [property: Key(1)] ulong? Digest,
    [property: Key(2)] bool IsComplete);

/// <summary>Some news was lost: go on from this version.</summary>
[MessagePackObject]
internal sealed record Again([property: Key(0)] long Seen) : IPeerMessage
{
    public bool IsWellFormed() => true;
}

/// <summary>Send what follows. Data travels only on request, so that nothing piles up for a slow or frozen node.</summary>
/// <param name="NextPart">If not 0, go on with the checkpoint that the last reply left unfinished.</param>
[MessagePackObject]
internal sealed record PullRequest(
    [property: Key(0)] long Request,
    [property: Key(1)] Pull[] Pulls,
    [property: Key(2)] int NextPart) : IPeerMessage
{
    public bool IsWellFormed() => NextPart >= 0 && WellFormed.All(Pulls, pull => WellFormed.State(pull.Held));
}

/// <param name="Held">The asking node's copy.</param>
[MessagePackObject]
internal sealed record Pull([property: Key(0)] ChainState Held, [property: Key(1)] bool WithCheckpoint);

/// <summary>As many of the chains asked for as fit one message.</summary>
[MessagePackObject]
internal sealed record PullReply([property: Key(0)] long Request, [property: Key(1)] Delivery[] Deliveries) : IPeerMessage
{
    public bool IsWellFormed() => WellFormed.All(Deliveries, delivery => delivery.IsWellFormed());
}

/// <param name="State">The sender's copy.</param>
/// <param name="Parts">Of that copy's checkpoint, from <paramref name="FirstPart"/> on.</param>
[MessagePackObject]
internal sealed record Delivery(
    [property: Key(0)] ChainState State,
    [property: Key(1)] BinRun[] Runs,
    [property: Key(2)] int FirstPart,
    [property: Key(3)] byte[][] Parts)
{
    [IgnoreMember]
    public int NextPart => FirstPart + Parts.Length;

    public bool IsWellFormed() =>
        WellFormed.State(State)
        && WellFormed.All(Runs, run => run.First >= 0 && (long)run.First + run.Count <= State.Bins)
        && WellFormed.All(Parts, part => part.Length is > 0 and <= CheckpointTable.PartBytes)
        && FirstPart >= 0
        && (long)FirstPart + Parts.Length <= (State.Checkpoint?.Parts ?? 0);
}
