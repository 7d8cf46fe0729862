using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>All that one node's actors say to another's. Any message may be lost: each is repeated, or asked for again.</summary>
internal interface IPeerMessage
{
    /// <summary>MessagePack checks types, but allows null and any number anywhere.</summary>
    bool IsWellFormed();
}

/// <param name="From">The sender's advertised address.</param>
/// <param name="Incarnation">Tells the processes at one address apart.</param>
/// <param name="SweepHash">Nodes work together only while they hold the same edition of the sweep.</param>
internal sealed record Envelope(string From, long Incarnation, ulong SweepHash, IPeerMessage Message)
{
    // A message names its kind by its place in this list, so these are the only types that a sender can cause to be built.
    private static readonly Kind[] Kinds =
    [
        Kind.Of<NodeReport>(), Kind.Of<Grant>(), Kind.Of<ChangesRequest>(), Kind.Of<Changes>(),
        Kind.Of<PullRequest>(), Kind.Of<PullReply>(), Kind.Of<CaughtUp>(), Kind.Of<Farewell>(), Kind.Of<Presence>(),
    ];

    /// <exception cref="MessagePackSerializationException">The bytes are malformed.</exception>
    public static Envelope FromBytes(byte[] bytes)
    {
        var wire = Packing.Unpack<Wire>(bytes);
        var message = wire.Kind < Kinds.Length ? Kinds[wire.Kind].Unpack(wire.Body) : null;
        return message?.IsWellFormed() == true && NodeAddress.TryParse(wire.From) is not null
            ? new Envelope(wire.From, wire.Incarnation, wire.SweepHash, message)
            : throw new MessagePackSerializationException("A field is missing or out of range.");
    }

    public byte[] ToBytes()
    {
        var kind = Array.FindIndex(Kinds, candidate => candidate.Type == Message.GetType());
        return Packing.Pack(new Wire(From, Incarnation, SweepHash, (byte)kind, Kinds[kind].Pack(Message)));
    }

    [MessagePackObject]
    internal sealed record Wire(
        [property: Key(0)] string From,
        [property: Key(1)] long Incarnation,
        [property: Key(2)] ulong SweepHash,
        [property: Key(3)] byte Kind,
        [property: Key(4)] byte[] Body);

    private sealed record Kind(Type Type, Func<IPeerMessage, byte[]> Pack, Func<byte[], IPeerMessage> Unpack)
    {
        public static Kind Of<T>() where T : IPeerMessage =>
            new(typeof(T), message => Packing.Pack((T)message), body => Packing.Unpack<T>(body));
    }
}

/// <summary>The sender is leaving this island, so nobody need wait for its silence.</summary>
/// <param name="Member">The sender's Akka address and uid.</param>
[MessagePackObject]
internal sealed record Farewell([property: Key(0)] string Member) : IPeerMessage
{
    public bool IsWellFormed() => Member is not null;
}

/// <summary>The sender counts the receiver as a member of its island.</summary>
/// <param name="Member">The sender's Akka address and uid.</param>
[MessagePackObject]
internal sealed record Presence([property: Key(0)] string Member) : IPeerMessage
{
    public bool IsWellFormed() => Member is not null;
}

internal static class WellFormed
{
    public static bool All<T>(T[]? items, Func<T, bool> test) =>
        items is not null && items.All(item => item is not null && test(item));

    public static bool Id(ChainId? chain) => chain is { Point: not null, Replica: >= 0 };

    public static bool State(ChainState? state) =>
        state is { Generation: >= 0 and < int.MaxValue, Bins: >= 0 }
        && Id(state.Chain)
        && (state.Checkpoint is null || (Mark(state.Checkpoint) && state.Checkpoint.NextBin <= state.Bins));

    private static bool Mark(CheckpointMark mark) => mark is { Steps: >= 0, NextBin: >= 0, Parts: > 0 };
}
