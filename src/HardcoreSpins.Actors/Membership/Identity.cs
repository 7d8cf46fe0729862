using System.Collections.Immutable;

namespace HardcoreSpins.Actors;

/// <summary>Who this node is at one moment, and whom it will not work with.</summary>
/// <param name="Rejected">Queues by their hashes, each with the reason.</param>
internal sealed record Identity(Greeting Greeting, SweepQueue? Queue, ImmutableDictionary<ulong, string> Rejected)
{
    public static Identity Of(NodeSettings node, SweepQueue? queue)
    {
        var greeting = new Greeting(node.Name, node.Seed, Chain.KernelVersion, null, null, null, null) { IsPool = node.IsPool };
        return new Identity(greeting, null, []).Holding(queue);
    }

    public Identity Holding(SweepQueue? queue)
    {
        var plain = queue?.Find("")?.Record;
        return new(Greeting with { SweepName = plain?.Name, Seed = plain?.Seed, QueueHash = queue?.Hash }, queue, Rejected);
    }

    public string? ObjectionTo(Greeting other) =>
        Greeting.ObjectionTo(other) ?? (other.QueueHash is { } hash ? Rejected.GetValueOrDefault(hash) : null);

    /// <summary>Why the two nodes cannot work together, given the answer to this one's call.</summary>
    public string? RefusalIn(Greeting answer) =>
        ObjectionTo(answer) ?? (answer.Refusal is null ? null : $"it says of this node: {answer.Refusal}");
}
