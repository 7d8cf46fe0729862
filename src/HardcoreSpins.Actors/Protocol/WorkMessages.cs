using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>All that a supervisor knows of a node. Each is answered by a <see cref="Grant"/>.</summary>
/// <param name="Request">Rises when the node takes jobs, so that a repeated grant is not taken twice.</param>
/// <param name="Parked">Where its last jobs left their chains, which its news may not have told yet.</param>
/// <param name="LacksBins">The sender has the sweep on turn, so a receiver that has closed it opens it again.</param>
[MessagePackObject]
internal sealed record NodeReport(
    [property: Key(0)] Capacity Capacity,
    [property: Key(1)] long Request,
    [property: Key(2)] ChainId[] Running,
    [property: Key(3)] ChainState[] Parked,
    [property: Key(4)] Crash[] GaveUp,
    [property: Key(5)] bool LacksBins) : IPeerMessage
{
    public bool IsWellFormed() =>
        Capacity is { Workers: >= 0 and <= RunOptions.MaxWorkers, Free: >= 0 and <= RunOptions.MaxWorkers }
        && WellFormed.Rate(Capacity.Speed)
        && WellFormed.All(Running, WellFormed.Id) && WellFormed.All(Parked, WellFormed.State) && WellFormed.Crashes(GaveUp);
}

/// <param name="Workers">Those that may work now: none on a node that is paused or stopping.</param>
/// <param name="Free">How many jobs it asks for.</param>
/// <param name="MemoryBytes">What its chains may take together; null on a node that only keeps a copy.</param>
[MessagePackObject]
internal readonly record struct Capacity(
    [property: Key(0)] int Workers,
    [property: Key(1)] int Free,
    [property: Key(2)] long? MemoryBytes,
    [property: Key(3)] long FreeBytes,
    [property: Key(4)] double? Speed);

[MessagePackObject]
internal sealed record Crash([property: Key(0)] ChainId Chain, [property: Key(1)] string Reason);

/// <summary>A supervisor's answer. Without jobs the request stays open, and is answered again when there are some.</summary>
[MessagePackObject]
internal sealed record Grant(
    [property: Key(0)] long Request,
    [property: Key(1)] Job[] Jobs,
    [property: Key(2)] Judgement Judgement) : IPeerMessage
{
    public bool IsWellFormed() => WellFormed.Crashes(Judgement?.GivenUp)
        && WellFormed.All(Jobs, job => WellFormed.State(job.From) && job.Holder is not null && job.Seconds is > 0 and < 1e6);
}

/// <summary>The chains that no node can run: those listed, and those that need more memory than this.</summary>
[MessagePackObject]
internal sealed record Judgement([property: Key(0)] long MemoryBytes, [property: Key(1)] Crash[] GivenUp)
{
    public static Judgement None { get; } = new(long.MaxValue, []);
}

/// <summary>The sender does not have this edition of the sweep open, so nobody should wait for it.</summary>
[MessagePackObject]
internal sealed record Absent : IPeerMessage
{
    public bool IsWellFormed() => true;
}

/// <summary>From a pool's supervisor to all members: some node has this sweep on turn, so open it, and keep it open.</summary>
[MessagePackObject]
internal sealed record InDemand : IPeerMessage
{
    public bool IsWellFormed() => true;
}

/// <summary>Advance a chain until it has some number of bins, or for some time if that ends sooner.</summary>
/// <param name="From">The furthest copy of the chain.</param>
/// <param name="Holder">A node that has that copy.</param>
[MessagePackObject]
internal sealed record Job(
    [property: Key(0)] ChainState From,
    [property: Key(1)] string Holder,
    [property: Key(2)] int UntilBin,
    [property: Key(3)] double Seconds)
{
    [IgnoreMember]
    public ChainId Chain => From.Chain;
}
