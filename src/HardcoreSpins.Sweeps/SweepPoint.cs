using HardcoreSpins.Analysis;

namespace HardcoreSpins.Sweeps;

/// <summary>A point, how to simulate it, and for how long.</summary>
/// <param name="Bins">Bins for each replica; their ceiling if there are target errors.</param>
public sealed record SweepPoint(Point Point, Schedule Schedule, int Bins, int Replicas)
{
    /// <summary>The point stops early once it meets all of these. They are in the order of the table's columns.</summary>
    public IReadOnlyList<TargetError> TargetErrors { get; init; } = [];

    public long TotalBins => (long)Bins * Replicas;

    /// <summary>Each value that its <c>measure</c> has had in its run, the first one first. Empty outside a run.</summary>
    internal IReadOnlyList<Measure> Measures { get; init; } = [];

    /// <summary>Whether this is the point with an earlier <c>measure</c>: see <see cref="StandIns"/>.</summary>
    internal bool IsStandIn { get; init; }

    /// <summary>Whether a search chose it. Its chains then have names of their own: see <see cref="ChainNames"/>.</summary>
    internal bool IsSought { get; init; }

    /// <summary>Compares what a sweep file can set, and not what a run adds to it.</summary>
    public bool Equals(SweepPoint? other) => other is not null
        && (Point, Schedule, Bins, Replicas) == (other.Point, other.Schedule, other.Bins, other.Replicas)
        && TargetErrors.SequenceEqual(other.TargetErrors);

    public override int GetHashCode() => HashCode.Combine(Point, Schedule, Bins, Replicas);

    /// <summary>The name of a replica's chain, in the run that gave this point.</summary>
    internal ChainId ChainOf(int replica)
    {
        if (IsSought)
            return new(ChainNames.Sought(this), replica);
        var firstMeasure = Measures.Count > 0 ? Measures[0] : Schedule.Measure;
        return new(ChainNames.Of(Point.Key, firstMeasure, Schedule.Measure), replica);
    }

    /// <summary>The point with each of its <see cref="Measures"/>.</summary>
    internal IEnumerable<SweepPoint> Variants() =>
        Measures.Select(measure => this with { Schedule = Schedule with { Measure = measure } });
}
