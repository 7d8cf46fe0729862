namespace HardcoreSpins.Sweeps;

/// <summary>What a sweep file asks for, checked and with every default filled in.</summary>
/// <param name="Name">The user's own text: escape it wherever it is shown.</param>
/// <param name="Points">Each point once, in <see cref="Point.Order"/>.</param>
public sealed record Sweep(string Name, long Seed, IReadOnlyList<SweepPoint> Points, SweepSource Source)
{
    /// <summary>The bins of all chains together. It is a ceiling where points have target errors.</summary>
    public long TotalBins => Points.Sum(point => point.TotalBins);
}
