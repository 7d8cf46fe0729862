using System.Buffers.Binary;
using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>What each side says first on every connection, before Akka sees a byte of it.</summary>
/// <param name="Incarnation">Random for each process, so that two which advertise one address can be told apart.</param>
/// <param name="SweepName">Of a plain run, like the seed.</param>
/// <param name="QueueHash">Null while a node of a plain run has no sweep.</param>
/// <param name="Island">Null while the node is not in one.</param>
[MessagePackObject]
internal sealed record Greeting(
    [property: Key(0)] string Address,
    [property: Key(1)] long Incarnation,
    [property: Key(2)] int KernelVersion,
    [property: Key(3)] string? SweepName,
    [property: Key(4)] long? Seed,
    [property: Key(5)] ulong? QueueHash,
    [property: Key(6)] IslandView? Island)
{
    /// <summary>
    /// Raise this with any change to a message, or to a hash that two nodes compare: <c>ProtocolTests</c> fails until you do.
    /// It precedes the greeting, where every version can read it.
    /// </summary>
    public const int Protocol = 3;

    public const int MaxBytes = 256 << 10;

    [Key(7)]
    public Purpose Purpose { get; init; }

    /// <summary>In an answer: why the caller is not admitted.</summary>
    [Key(8)]
    public string? Refusal { get; init; }

    [Key(9)]
    public bool IsPool { get; init; }

    /// <summary>Of hcspins. Versions with the same protocol and kernel work together, and the run records them.</summary>
    [Key(10)]
    public string Version { get; init; } = Product.Version;

    /// <exception cref="RefusalException">It is of another protocol.</exception>
    /// <exception cref="InvalidDataException">It is malformed.</exception>
    public static Greeting FromBytes(byte[] frame)
    {
        if (frame.Length < sizeof(int))
            throw new InvalidDataException("it is no greeting");
        var protocol = BinaryPrimitives.ReadInt32BigEndian(frame);
        if (protocol != Protocol)
        {
            throw new RefusalException($"it has protocol version {protocol} and this node has {Protocol}, so "
                + $"{(protocol > Protocol ? "this node" : "it")} needs a newer hcspins. Install the same on every node");
        }
        var greeting = Packing.Unpack<Greeting>(frame.AsMemory(sizeof(int)));
        return greeting.IsWellFormed() ? greeting : throw new InvalidDataException("it is no greeting");
    }

    public byte[] ToBytes()
    {
        byte[] frame = [0, 0, 0, 0, .. Packing.Pack(this)];
        BinaryPrimitives.WriteInt32BigEndian(frame, Protocol);
        return frame;
    }

    /// <summary>Whether this node has a queue, and the other has none or a different one.</summary>
    public bool IsNewsTo(Greeting other) => QueueHash is not null && QueueHash != other.QueueHash;

    /// <summary>Why this node cannot work with another, or null if it can.</summary>
    public string? ObjectionTo(Greeting other)
    {
        if (other.KernelVersion != KernelVersion)
            return $"it has kernel version {other.KernelVersion} and this node has {KernelVersion}. "
                + "Install the same hcspins on every node";
        if (other.IsPool != IsPool)
            return other.IsPool
                ? "it serves a pool, and this node runs one sweep. Use 'hcspins serve' to join a pool"
                : "it runs one sweep, and this node serves a pool. Use 'hcspins join' to work on that sweep";
        if (SweepName is not null && other.SweepName is not null && (other.SweepName, other.Seed) != (SweepName, Seed))
            return $"it runs another sweep, '{other.SweepName}' with seed {other.Seed}, "
                + $"and this node runs '{SweepName}' with seed {Seed}";
        if (other.Address == Address && other.Incarnation != Incarnation)
            return $"it advertises {Address}, as this node does. Give each node an address of its own";
        return null;
    }

    private bool IsWellFormed() =>
        Address is not null
        && NodeAddress.TryParse(Address)?.ToString() == Address
        && Version is { Length: < 100 }
        && Island?.IsWellFormed() != false;
}

internal enum Purpose
{
    /// <summary>If the answer names another queue, the caller says which entries it holds, and is sent the rest.</summary>
    Probe,

    /// <summary>The caller sends a <see cref="Actors.Control"/>, and gets an empty frame when that is done.</summary>
    Control,

    /// <summary>Akka takes over the connection.</summary>
    Associate,
}
