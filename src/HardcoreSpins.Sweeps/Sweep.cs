using HardcoreSpins.Analysis;

namespace HardcoreSpins.Sweeps;

/// <summary>What a sweep file asks for, checked and with every default filled in.</summary>
/// <param name="Name">The user's own text: escape it wherever it is shown.</param>
/// <param name="Points">Each point once, in <see cref="Point.Order"/>.</param>
public sealed record Sweep(string Name, long Seed, IReadOnlyList<SweepPoint> Points, SweepSource Source)
{
    public FitSettings Fit { get; init; } = new();

    /// <summary>What in the file is valid but may not be meant, each with its line.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>
    /// The name as one directory: itself, unless it holds characters that a file system forbids or gives a meaning.
    /// </summary>
    public string DirectoryName => DirectoryNames.For(Name);

    /// <summary>The bins of all chains together. It is a ceiling where points have target errors.</summary>
    public long TotalBins => Points.Sum(point => point.TotalBins);
}
