using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports;

/// <summary>Which configurations of a point are wanted.</summary>
/// <param name="Count">How many, of all chains together.</param>
/// <param name="Every">The steps from one to the next.</param>
internal sealed record SampleRequest(SweepPoint Point, long Count, long Every = 1)
{
    /// <summary>The one replica to go on from. Null leaves the choice to <see cref="Shares"/>.</summary>
    public int? Replica { get; init; }

    /// <summary>Chooses the stream of random numbers, together with the run's own seed.</summary>
    public long Seed { get; init; }

    /// <summary>Whether to thermalize anew even where a checkpoint would do.</summary>
    public bool IsFresh { get; init; }

    /// <summary>
    /// The replicas that give the configurations, and how many each. Replicas of one lattice are alike, so the first will do.
    /// Samples of disorder are not, so they share the count as evenly as they can.
    /// </summary>
    public IEnumerable<(int Replica, long Count)> Shares()
    {
        if (Replica is not null || !Point.Point.Model.Geometry.HasDisorder)
            return [(Replica ?? 0, Count)];
        var (each, left) = Math.DivRem(Count, Point.Replicas);
        return Enumerable.Range(0, (int)Math.Min(Point.Replicas, Count))
            .Select(replica => (replica, replica < left ? each + 1 : each));
    }
}
