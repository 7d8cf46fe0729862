using System.Buffers.Binary;
using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>What each side says first on every connection, before Akka sees a byte of it.</summary>
/// <param name="Edition">Null, like the name and the seed, while the node has no sweep.</param>
/// <param name="Island">Null while the node is not in one.</param>
[MessagePackObject]
internal sealed record Greeting(
    [property: Key(0)] string Address,
    [property: Key(1)] long Incarnation,
    [property: Key(2)] int KernelVersion,
    [property: Key(3)] string? SweepName,
    [property: Key(4)] long? Seed,
    [property: Key(5)] SweepEdition? Edition,
    [property: Key(6)] IslandView? Island)
{
    /// <summary>Raise this with any change to a message. It precedes the greeting, where every version can read it.</summary>
    public const int Protocol = 1;

    public const int MaxBytes = 256 << 10;

    [Key(7)]
    public Purpose Purpose { get; init; }

    /// <summary>In an answer: why the caller is not admitted.</summary>
    [Key(8)]
    public string? Refusal { get; init; }

    /// <exception cref="RefusalException">It is of another protocol.</exception>
    /// <exception cref="InvalidDataException">It is malformed.</exception>
    public static Greeting FromBytes(byte[] frame)
    {
        if (frame.Length < sizeof(int))
            throw new InvalidDataException("it is no greeting");
        if (BinaryPrimitives.ReadInt32BigEndian(frame) is var protocol and not Protocol)
            throw new RefusalException(
                $"it has protocol version {protocol} and this node has {Protocol}. Install the same hcspins on every node");
        var greeting = Packing.Unpack<Greeting>(frame.AsMemory(sizeof(int)));
        return NodeAddress.TryParse(greeting.Address)?.ToString() == greeting.Address && greeting.Address is not null
            && greeting.Island?.IsWellFormed() != false
            ? greeting
            : throw new InvalidDataException("it is no greeting");
    }

    public byte[] ToBytes()
    {
        byte[] frame = [0, 0, 0, 0, .. Packing.Pack(this)];
        BinaryPrimitives.WriteInt32BigEndian(frame, Protocol);
        return frame;
    }

    /// <summary>Why this node cannot work with another, or null if it can.</summary>
    public string? ObjectionTo(Greeting other)
    {
        if (other.KernelVersion != KernelVersion)
            return $"it has kernel version {other.KernelVersion} and this node has {KernelVersion}. "
                + "Install the same hcspins on every node";
        if (SweepName is not null && other.SweepName is not null && (other.SweepName, other.Seed) != (SweepName, Seed))
            return $"it runs another sweep, '{other.SweepName}' with seed {other.Seed}, "
                + $"and this node runs '{SweepName}' with seed {Seed}";
        if (other.Address == Address && other.Incarnation != Incarnation)
            return $"it advertises {Address}, as this node does. Give each node an address of its own";
        return null;
    }
}

internal enum Purpose
{
    /// <summary>The greetings are all.</summary>
    Probe,

    /// <summary>One more frame follows the answer: the sweep.</summary>
    FetchSweep,

    /// <summary>Akka takes over the connection.</summary>
    Associate,
}
