using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>What <c>status</c> shows of a node. The oldest member answers with <see cref="AllVitals"/>.</summary>
[MessagePackObject]
internal sealed record Vitals(
    [property: Key(0)] string Name,
    [property: Key(1)] int Workers,
    [property: Key(2)] bool IsPaused,
    [property: Key(3)] double? Speed,
    [property: Key(4)] double BinsPerSecond,
    [property: Key(5)] Lease[] Running,
    [property: Key(6)] long BytesSent,
    [property: Key(7)] long BytesReceived) : IPeerMessage
{
    public bool IsWellFormed() => Name is not null && Workers >= 0 && WellFormed.Rate(Speed) && WellFormed.Rate(BinsPerSecond)
        && WellFormed.All(Running, lease => WellFormed.Id(lease.Chain));
}

[MessagePackObject]
internal sealed record Lease([property: Key(0)] ulong SweepHash, [property: Key(1)] ChainId Chain, [property: Key(2)] long Steps);

[MessagePackObject]
internal sealed record AllVitals([property: Key(0)] Vitals[] Nodes) : IPeerMessage
{
    public bool IsWellFormed() => WellFormed.All(Nodes, node => node.IsWellFormed());
}

/// <summary>A message about the island itself, for the <see cref="Rejoiner"/>.</summary>
internal interface IIslandMessage : IPeerMessage;

/// <summary>Asks a neighbour whether it still counts the sender as a member. Only one that does answers.</summary>
/// <param name="Member">The sender's Akka address and uid.</param>
[MessagePackObject]
internal sealed record Presence(
    [property: Key(0)] string Member,
    [property: Key(1)] ulong? QueueHash,
    [property: Key(2)] bool IsAnswer) : IIslandMessage
{
    public bool IsWellFormed() => Member is not null;
}

/// <summary>The sender is leaving this island, so nobody need wait for its silence.</summary>
/// <param name="Member">The sender's Akka address and uid.</param>
/// <param name="WillReturn">It only moves to another island, or starts afresh.</param>
/// <param name="Failure">Why it cannot go on, if that is why it leaves.</param>
[MessagePackObject]
internal sealed record Farewell(
    [property: Key(0)] string Member,
    [property: Key(1)] bool WillReturn,
    [property: Key(2)] string? Failure) : IIslandMessage
{
    public bool IsWellFormed() => Member is not null && Failure is null or { Length: <= Reasons.MaxLength };
}

internal static class Reasons
{
    public const int MaxLength = 300;

    public static string Of(Exception cause) => cause.Message[..Math.Min(cause.Message.Length, MaxLength)];
}
