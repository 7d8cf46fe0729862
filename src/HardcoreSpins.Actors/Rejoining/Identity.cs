using System.Collections.Immutable;

namespace HardcoreSpins.Actors;

/// <summary>Who this node is at one moment, and whom it will not work with.</summary>
/// <param name="Rejected">Agendas by their hashes, each with the reason.</param>
internal sealed record Identity(Greeting Greeting, Agenda? Agenda, ImmutableDictionary<ulong, string> Rejected)
{
    public static Identity Of(NodeSettings node, Agenda? agenda)
    {
        var greeting = new Greeting(node.Name, node.Seed, Chain.KernelVersion, null, null, null, null) { IsPool = node.IsPool };
        return new Identity(greeting, null, []).Holding(agenda);
    }

    public Identity Holding(Agenda? agenda)
    {
        var plain = agenda?.Find("")?.Record;
        return new(Greeting with { SweepName = plain?.Name, Seed = plain?.Seed, AgendaHash = agenda?.Hash }, agenda, Rejected);
    }

    public string? ObjectionTo(Greeting other) =>
        Greeting.ObjectionTo(other) ?? (other.AgendaHash is { } hash ? Rejected.GetValueOrDefault(hash) : null);

    /// <summary>Why the two nodes cannot work together, given the answer to this one's call.</summary>
    public string? RefusalIn(Greeting answer) =>
        ObjectionTo(answer) ?? (answer.Refusal is null ? null : $"it says of this node: {answer.Refusal}");
}
