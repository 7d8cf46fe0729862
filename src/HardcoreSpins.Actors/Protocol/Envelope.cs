using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>All that one node's actors say to another's. Any message may be lost: each is repeated, or asked for again.</summary>
internal interface IPeerMessage
{
    /// <summary>MessagePack checks types, but allows null and any number anywhere.</summary>
    bool IsWellFormed();
}

/// <param name="From">The sender's advertised address.</param>
/// <param name="SweepHash">Nodes work together on a sweep only while they hold the same edition of it. 0 names none.</param>
internal sealed record Envelope(string From, ulong SweepHash, IPeerMessage Message) : IEvent
{
    // A message names its kind by its place in this list, so these are the only types that a sender can cause to be built.
    private static readonly Kind[] Kinds =
    [
        Kind.Of<NodeReport>(), Kind.Of<Grant>(), Kind.Of<News>(), Kind.Of<Again>(), Kind.Of<PullRequest>(), Kind.Of<PullReply>(),
        Kind.Of<Absent>(), Kind.Of<Vitals>(), Kind.Of<AllVitals>(), Kind.Of<Presence>(), Kind.Of<Farewell>(),
        Kind.Of<InDemand>(), Kind.Of<Inventory>(),
    ];

    /// <summary>The types of all messages, in the order of their numbers.</summary>
    public static IEnumerable<Type> MessageTypes => Kinds.Select(kind => kind.Type);

    /// <exception cref="MessagePackSerializationException">The bytes are malformed.</exception>
    public static Envelope FromBytes(byte[] bytes)
    {
        var wire = Packing.Unpack<Wire>(bytes);
        var message = wire.Kind < Kinds.Length ? Kinds[wire.Kind].Unpack(wire.Body) : null;
        if (message is null || !message.IsWellFormed() || NodeAddress.TryParse(wire.From) is null)
            throw new MessagePackSerializationException("A field is missing or out of range.");
        return new Envelope(wire.From, wire.SweepHash, message);
    }

    public byte[] ToBytes()
    {
        var kind = Array.FindIndex(Kinds, candidate => candidate.Type == Message.GetType());
        return Packing.Pack(new Wire(From, SweepHash, (byte)kind, Kinds[kind].Pack(Message)));
    }

    [MessagePackObject]
    internal sealed record Wire(
        [property: Key(0)] string From,
        [property: Key(1)] ulong SweepHash,
        [property: Key(2)] byte Kind,
        [property: Key(3)] byte[] Body);

    private sealed record Kind(Type Type, Func<IPeerMessage, byte[]> Pack, Func<byte[], IPeerMessage> Unpack)
    {
        public static Kind Of<T>() where T : IPeerMessage =>
            new(typeof(T), message => Packing.Pack((T)message), body => Packing.Unpack<T>(body));
    }
}

/// <summary>The checks that several kinds of message share.</summary>
internal static class WellFormed
{
    public static bool All<T>(T[]? items, Func<T, bool> test) =>
        items is not null && items.All(item => item is not null && test(item));

    public static bool Id(ChainId? chain) => chain is { Point: not null, Replica: >= 0 };

    public static bool State(ChainState? state) =>
        state is { Generation: >= 0 and < int.MaxValue, Bins: >= 0 }
        && Id(state.Chain)
        && (state.Checkpoint is null || (Mark(state.Checkpoint) && state.Checkpoint.NextBin <= state.Bins));

    public static bool Rate(double? rate) => rate is null || (double.IsFinite(rate.Value) && rate >= 0);

    public static bool Crashes(Crash[]? crashes) => All(crashes, crash => Id(crash.Chain) && crash.Reason is not null);

    private static bool Mark(CheckpointMark mark) => mark is { Steps: >= 0, NextBin: >= 0, Parts: > 0 };
}
