namespace HardcoreSpins.Actors;

/// <summary>Makes a run a node that other machines may join.</summary>
/// <param name="Listen">The address to bind.</param>
public sealed record ClusterOptions(NodeAddress Listen, ClusterKey Key)
{
    public static readonly TimeSpan DefaultFailureTimeout = TimeSpan.FromSeconds(20);

    /// <summary>The address that other nodes dial, where it is not <see cref="Listen"/>.</summary>
    public NodeAddress? Advertise { get; init; }

    /// <summary>Nodes to contact, besides those that the run directory remembers.</summary>
    public IReadOnlyList<NodeAddress> Peers { get; init; } = [];

    /// <summary>How long a node may be silent before its work goes to the others.</summary>
    public TimeSpan FailureTimeout { get; init; } = DefaultFailureTimeout;

    /// <summary>The node's name in the cluster.</summary>
    public NodeAddress Address => Advertise ?? Listen;
}
