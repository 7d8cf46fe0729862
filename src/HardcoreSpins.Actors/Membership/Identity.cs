using System.Collections.Immutable;

namespace HardcoreSpins.Actors;

/// <summary>What this node says of itself at one moment, and whom it will not work with. Each handshake reads one.</summary>
/// <param name="Queue">The one whose hash is in the greeting, for callers that lack it.</param>
/// <param name="Rejected">The hashes of queues that do not fit this node's stored bins, each with the reason.</param>
internal sealed record Identity(Greeting Greeting, SweepQueue? Queue, ImmutableDictionary<ulong, string> Rejected)
{
    public static Identity Of(NodeSettings node, SweepQueue? queue)
    {
        var greeting = new Greeting(
            node.Name, Incarnation: node.Seed, Chain.KernelVersion, SweepName: null, Seed: null, QueueHash: null, Island: null)
        {
            IsPool = node.IsPool,
        };
        return new Identity(greeting, Queue: null, Rejected: []).Holding(queue);
    }

    public Identity Holding(SweepQueue? queue)
    {
        // The one sweep of a plain run has the empty name in its queue.
        var plainRun = queue?.Find("")?.Record;
        var greeting = Greeting with { SweepName = plainRun?.Name, Seed = plainRun?.Seed, QueueHash = queue?.Hash };
        return new Identity(greeting, queue, Rejected);
    }

    /// <summary>Why this node will not work with another, or null if it will.</summary>
    public string? ObjectionTo(Greeting other)
    {
        if (Greeting.ObjectionTo(other) is { } objection)
            return objection;
        return other.QueueHash is { } hash ? Rejected.GetValueOrDefault(hash) : null;
    }

    /// <summary>Why either node will not work with the other, given the answer to this one's call.</summary>
    public string? RefusalIn(Greeting answer)
    {
        if (ObjectionTo(answer) is { } objection)
            return objection;
        return answer.Refusal is null ? null : $"it says of this node: {answer.Refusal}";
    }
}
