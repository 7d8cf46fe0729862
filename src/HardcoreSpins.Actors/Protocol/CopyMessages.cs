using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>Copying is by request, one at a time, so that nothing piles up for a slow or frozen node.</summary>
internal interface ICopyMessage : IPeerMessage;

/// <summary>Which chains changed after this version of your store?</summary>
[MessagePackObject]
internal sealed record ChangesRequest([property: Key(0)] long Request, [property: Key(1)] long Since) : ICopyMessage
{
    public bool IsWellFormed() => true;
}

/// <param name="Until">The version up to which the list is complete.</param>
[MessagePackObject]
internal sealed record Changes(
    [property: Key(0)] long Request,
    [property: Key(1)] long Until,
    [property: Key(2)] ChainState[] Chains) : ICopyMessage
{
    public bool IsWellFormed() => WellFormed.All(Chains, WellFormed.State);
}

/// <summary>This is what I hold of these chains: send what follows.</summary>
/// <param name="NextPart">If not 0, go on with the checkpoint that the last reply left unfinished.</param>
[MessagePackObject]
internal sealed record PullRequest(
    [property: Key(0)] long Request,
    [property: Key(1)] ChainState[] Held,
    [property: Key(2)] int NextPart) : ICopyMessage
{
    public bool IsWellFormed() => NextPart >= 0 && WellFormed.All(Held, WellFormed.State);
}

/// <summary>As many of the chains asked for as fit one message.</summary>
[MessagePackObject]
internal sealed record PullReply([property: Key(0)] long Request, [property: Key(1)] Delivery[] Deliveries) : ICopyMessage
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
    public bool IsWellFormed() =>
        WellFormed.State(State)
        && WellFormed.All(
            Runs, run => run.First >= 0 && WellFormed.All(run.Means, _ => true) && (long)run.First + run.Count <= State.Bins)
        && WellFormed.All(Parts, part => part.Length is > 0 and <= CheckpointTable.PartBytes)
        && FirstPart >= 0
        && (long)FirstPart + Parts.Length <= (State.Checkpoint?.Parts ?? 0);
}

/// <summary>I hold all that your store held at this version.</summary>
[MessagePackObject]
internal sealed record CaughtUp([property: Key(0)] long Version) : ICopyMessage
{
    public bool IsWellFormed() => true;
}
