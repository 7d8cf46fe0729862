using HardcoreSpins.Analysis;

namespace HardcoreSpins.Sweeps;

/// <summary>A point, how to simulate it, and for how long.</summary>
/// <param name="Bins">Bins for each replica; their ceiling if there are target errors.</param>
public sealed record SweepPoint(Point Point, Schedule Schedule, int Bins, int Replicas)
{
    /// <summary>The point stops early once it meets all of these. They are in the order of the table's columns.</summary>
    public IReadOnlyList<TargetError> TargetErrors { get; init; } = [];

    public long TotalBins => (long)Bins * Replicas;

    public bool Equals(SweepPoint? other) => other is not null
        && (Point, Schedule, Bins, Replicas) == (other.Point, other.Schedule, other.Bins, other.Replicas)
        && TargetErrors.SequenceEqual(other.TargetErrors);

    public override int GetHashCode() => HashCode.Combine(Point, Schedule, Bins, Replicas);
}
