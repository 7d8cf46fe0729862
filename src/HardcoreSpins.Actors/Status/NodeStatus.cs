using MessagePack;

namespace HardcoreSpins.Actors;

public enum NodeState
{
    Up,

    /// <summary>It went silent, and its work went to the others.</summary>
    Lost,

    /// <summary>It said that it was stopping.</summary>
    Left,

    /// <summary>It said that it could not go on, as when its disk is full.</summary>
    Failed,
}

/// <param name="Name">The address that the node advertises, or <c>local</c> where nothing listens.</param>
/// <param name="Speed">A worker's speed, where 1 is what <see cref="ChainCost"/> expects; null until it has worked.</param>
/// <param name="BytesSent">To other nodes since it started, without the overhead of TLS and TCP.</param>
[MessagePackObject]
public sealed record NodeStatus(
    [property: Key(0)] string Name,
    [property: Key(1)] NodeState State,
    [property: Key(2)] bool IsSupervisor,
    [property: Key(3)] bool IsSelf,
    [property: Key(4)] int Workers,
    [property: Key(5)] double BinsPerSecond,
    [property: Key(6)] double? Speed,
    [property: Key(7)] IReadOnlyList<RunningChain> Running,
    [property: Key(8)] long BytesSent,
    [property: Key(9)] long BytesReceived)
{
    /// <summary>It computes nothing for now, on request or because of its hours.</summary>
    [Key(10)]
    public bool IsPaused { get; init; }
}

/// <param name="PointKey">The point's <see cref="HardcoreSpins.Point.Key"/>.</param>
/// <param name="Point">The point as users read it.</param>
/// <param name="Steps">Those of the thermalization included.</param>
[MessagePackObject]
public sealed record RunningChain(
    [property: Key(0)] string PointKey,
    [property: Key(1)] string Point,
    [property: Key(2)] int Replica,
    [property: Key(3)] long Steps,
    [property: Key(4)] int BinsDone,
    [property: Key(5)] int BinsTotal);

/// <summary>A chain that no node can run.</summary>
/// <param name="PointKey">The point's <see cref="HardcoreSpins.Point.Key"/>.</param>
/// <param name="Point">The point as users read it.</param>
[MessagePackObject]
public sealed record ChainFailure(
    [property: Key(0)] string PointKey,
    [property: Key(1)] string Point,
    [property: Key(2)] int Replica,
    [property: Key(3)] string Reason)
{
    internal const string Crashed = "it crashed";

    internal bool IsCrash() => Reason.StartsWith(Crashed, StringComparison.Ordinal);
}
