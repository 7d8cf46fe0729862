using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>
/// All that a supervisor knows of a node. Every node hears it every tick, so that any of them can take over at once.
/// </summary>
/// <param name="MemoryBytes">What its chains may take together.</param>
/// <param name="Asking">The number of its open request for work, or 0.</param>
/// <param name="Parked">Where its last jobs left their chains, which other stores may not know yet.</param>
/// <param name="StoreVersion">Rises with every change to its store.</param>
/// <param name="IsLeaving">It waits only for the others to copy its data.</param>
[MessagePackObject]
internal sealed record NodeReport(
    [property: Key(0)] int Workers,
    [property: Key(1)] long MemoryBytes,
    [property: Key(2)] long FreeBytes,
    [property: Key(3)] double? Speed,
    [property: Key(4)] double BinsPerSecond,
    [property: Key(5)] long Asking,
    [property: Key(6)] Lease[] Running,
    [property: Key(7)] ChainState[] Parked,
    [property: Key(8)] Crash[] GaveUp,
    [property: Key(9)] long StoreVersion,
    [property: Key(10)] bool IsLeaving,
    [property: Key(11)] long BytesSent,
    [property: Key(12)] long BytesReceived) : IPeerMessage
{
    public bool IsWellFormed() =>
        Workers is >= 0 and <= RunOptions.MaxWorkers
        && (Speed is null || (double.IsFinite(Speed.Value) && Speed >= 0))
        && double.IsFinite(BinsPerSecond)
        && WellFormed.All(Running, lease => WellFormed.Id(lease.Chain))
        && WellFormed.All(Parked, WellFormed.State)
        && WellFormed.All(GaveUp, crash => WellFormed.Id(crash.Chain) && crash.Reason is not null);
}

[MessagePackObject]
internal sealed record Lease([property: Key(0)] ChainId Chain, [property: Key(1)] long Steps);

[MessagePackObject]
internal sealed record Crash([property: Key(0)] ChainId Chain, [property: Key(1)] string Reason);

/// <summary>The answer to a request for work.</summary>
[MessagePackObject]
internal sealed record Grant([property: Key(0)] long Request, [property: Key(1)] Job[] Jobs) : IPeerMessage
{
    public bool IsWellFormed() =>
        WellFormed.All(Jobs, job => WellFormed.State(job.From) && job.Holder is not null && job.Seconds is > 0 and < 1e6);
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
