using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>All that one node's actors say to another's. Any message may be lost: each is repeated, or asked for again.</summary>
[Union(0, typeof(NodeReport))]
[Union(1, typeof(Grant))]
[Union(2, typeof(ChangesRequest))]
[Union(3, typeof(Changes))]
[Union(4, typeof(PullRequest))]
[Union(5, typeof(PullReply))]
[Union(6, typeof(CaughtUp))]
[Union(7, typeof(Farewell))]
internal interface IPeerMessage
{
    /// <summary>MessagePack checks types, but allows null and any number anywhere.</summary>
    bool IsWellFormed();
}

/// <param name="From">The sender's advertised address.</param>
/// <param name="Incarnation">Tells the processes at one address apart.</param>
/// <param name="SweepHash">Nodes work together only while they hold the same edition of the sweep.</param>
[MessagePackObject]
internal sealed record Envelope(
    [property: Key(0)] string From,
    [property: Key(1)] long Incarnation,
    [property: Key(2)] ulong SweepHash,
    [property: Key(3)] IPeerMessage Message)
{
    public bool IsWellFormed() => NodeAddress.TryParse(From) is not null && Message is not null && Message.IsWellFormed();
}

/// <summary>The sender is leaving this island, so nobody need wait for its silence.</summary>
/// <param name="Member">The sender's Akka address and uid.</param>
[MessagePackObject]
internal sealed record Farewell([property: Key(0)] string Member) : IPeerMessage
{
    public bool IsWellFormed() => Member is not null;
}

internal static class WellFormed
{
    public static bool All<T>(T[]? items, Func<T, bool> test) => items is not null && items.All(item => item is not null && test(item));

    public static bool Id(ChainId? chain) => chain is { Point: not null, Replica: >= 0 };

    public static bool State(ChainState? state) =>
        state is { Generation: >= 0 and < int.MaxValue, Bins: >= 0 }
        && Id(state.Chain)
        && (state.Checkpoint is null || (Mark(state.Checkpoint) && state.Checkpoint.NextBin <= state.Bins));

    private static bool Mark(CheckpointMark mark) => mark is { Steps: >= 0, NextBin: >= 0, Parts: > 0 };
}
