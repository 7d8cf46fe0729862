namespace HardcoreSpins.Sweeps;

/// <summary>A point, how to simulate it, and for how long.</summary>
/// <param name="Bins">Bins for each replica; their ceiling if there are target errors.</param>
public sealed record SweepPoint(Point Point, Schedule Schedule, int Bins, int Replicas)
{
    public long TotalBins => (long)Bins * Replicas;
}
