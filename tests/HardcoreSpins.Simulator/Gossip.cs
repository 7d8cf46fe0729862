using System.Numerics;

namespace HardcoreSpins.Simulator;

/// <summary>Whom one member finds unreachable. Only that member changes it, and raises the version when it does.</summary>
internal sealed record Observation(int Version, Life[] Unreachable);

/// <summary>What a member knows of its cluster, and passes on. Any two merge to one that holds the news of both.</summary>
/// <param name="Added">A bit for each life that has ever been welcomed.</param>
/// <param name="Removed">A bit for each life that has been downed.</param>
/// <param name="Observations">By observer. Those of a removed member count no more.</param>
internal sealed record Gossip(BigInteger Added, BigInteger Removed, Dictionary<Life, Observation> Observations)
{
    public static Gossip Empty { get; } = new(0, 0, []);

    public bool HasRemoved(Life life) => !(Removed & life.Bit).IsZero;

    public Gossip Adding(Life life) => this with { Added = Added | life.Bit };

    public Gossip Removing(Life life) => this with { Removed = Removed | life.Bit };

    public Gossip Observing(Life observer, Life[] unreachable) =>
        this with { Observations = new(Observations) { [observer] = new Observation(VersionOf(observer) + 1, unreachable) } };

    /// <summary>Returns this very object if the other holds no news.</summary>
    public Gossip Merge(Gossip other)
    {
        if (Covers(other))
            return this;
        if (other.Covers(this))
            return other;
        var merged = new Gossip(Added | other.Added, Removed | other.Removed, []);
        foreach (var (observer, observation) in Observations.Concat(other.Observations))
        {
            if (merged.IsNews(observer, observation))
                merged.Observations[observer] = observation;
        }
        return merged;
    }

    private bool Covers(Gossip other) => ReferenceEquals(this, other)
        || ((Added | other.Added) == Added && (Removed | other.Removed) == Removed
            && !other.Observations.Any(entry => IsNews(entry.Key, entry.Value)));

    private bool IsNews(Life observer, Observation observation) =>
        observation.Version > VersionOf(observer) && !HasRemoved(observer);

    private int VersionOf(Life observer) => Observations.GetValueOrDefault(observer)?.Version ?? 0;
}
