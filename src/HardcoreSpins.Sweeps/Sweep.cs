using HardcoreSpins.Analysis;

namespace HardcoreSpins.Sweeps;

/// <summary>What a sweep file asks for, checked and with every default filled in.</summary>
/// <param name="Name">The user's own text: escape it wherever it is shown.</param>
/// <param name="Points">
/// Each point once, in <see cref="Point.Order"/>. Of a search, a file gives the first round, and a run all rounds so far.
/// </param>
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

    /// <summary>The models whose angles are to be found, each as far as <see cref="Points"/> follows it.</summary>
    internal IReadOnlyList<SweepSearch> Searches { get; private init; } = [];

    /// <summary>Whether its text has a lattice that release d5940e0 would refuse or misread.</summary>
    internal bool HasLaterLattices { get; init; }

    /// <summary>The points that the file lists, without those that searches choose.</summary>
    internal IEnumerable<SweepPoint> Listed => Points.Where(point => !point.IsSought);

    internal IReadOnlyList<SearchTrail> Trails => [.. Searches.Select(search => search.Trail)];

    /// <summary>With these searches and their points, in place of its own.</summary>
    internal Sweep With(IReadOnlyList<SweepSearch> searches)
    {
        if (searches.Count == 0 && Searches.Count == 0)
            return this;
        var points = Listed.Concat(searches.SelectMany(search => search.Points));
        return this with { Searches = searches, Points = [.. points.OrderBy(point => point.Point, Point.Order)] };
    }

    /// <summary>The point of a chain that one of the searches could ask for, in any round.</summary>
    internal SweepPoint? SoughtPointOf(ChainId chain) =>
        Searches.Select(search => search.PointOf(chain)).FirstOrDefault(point => point is not null);
}
