namespace HardcoreSpins.Analysis;

/// <summary>What a search looks for, and what it may use. Angles are in units of π, and rounded as a model's are.</summary>
/// <param name="Error">The total error of Δc at which it stops.</param>
/// <param name="Sizes">Sides of tori with equal sides, ascending.</param>
internal sealed record SearchGoal(SpinSystem System, Sense Sense, double From, double To, double Error, IReadOnlyList<int> Sizes)
{
    /// <summary>The ceiling of bins where the sweep file sets none.</summary>
    public const int DefaultBins = 100_000;

    /// <summary>Leaves room for the five angles of a fit.</summary>
    public const double NarrowestRange = 0.001;

    /// <summary>The most samples of disorder that a point gets, which is the limit on the replicas of any point.</summary>
    public const int MostSamples = 10_000;

    // A sample has at least these bins, so that a drift within it can show.
    private const int FewestBinsOfASample = 4;

    // Far below any step between a search's angles, and still visible in six decimals.
    private const double Nudge = 1e-6;

    // What a step costs besides its sites, in sites.
    private const double StepOverhead = 256;

    /// <summary>The version that steers it: the newest, unless its run has stored another.</summary>
    public SearchRules Rules { get; init; } = SearchRules.Versions[^1];

    /// <summary>The sweep file's ceiling for each replica.</summary>
    public int? GivenBins { get; init; }

    /// <summary>Every point has at least this many.</summary>
    public int Replicas { get; init; } = 1;

    public int BinSize { get; init; } = 100;

    public long Thermalization { get; init; } = 10_000;

    /// <summary><c>fit.min-size</c>, if the sweep file sets it.</summary>
    public int? MinSize { get; init; }

    /// <summary>The angles of the sweep's listed points. A point has one row of results, so the search steps aside.</summary>
    public IReadOnlyCollection<double> Taken { get; init; } = [];

    /// <summary>The most bins of one point, over all its replicas.</summary>
    public long Ceiling => (long)(GivenBins ?? DefaultBins) * Replicas;

    /// <summary>
    /// Whether it measures gradients, and fits the helicity modulus. Stored searches depend on this, so it must stay as it is if
    /// more lattices come to have gradients.
    /// </summary>
    public bool UsesHelicity => System.HasUniversalValues && System.Geometry.Faces.Count > 0;

    /// <summary>The point at an angle, or just beside it if that is <see cref="Taken"/>.</summary>
    public Point PointAt(double angle, int size)
    {
        var nudge = angle > From ? -Nudge : Nudge;
        var free = Math.Round(angle, 12);
        while (Taken.Contains(free))
            free = Math.Round(free + nudge, 12);
        return ExactlyAt(free, size);
    }

    public Point ExactlyAt(double angle, int size) =>
        new(Model.Vector(System.Components, angle, Sense).On(System.Geometry), System.Geometry.TorusOf(size));

    /// <summary>A point's first length: so many bins and so many steps, unless the ceiling is lower.</summary>
    public Effort Enough(long bins, long steps = 0)
    {
        var total = Math.Min(Ceiling, Math.Max(bins, steps / BinSize));
        return System.Geometry.HasDisorder ? OverSamples(total) : new((int)((total + Replicas - 1) / Replicas), Replicas);
    }

    /// <summary>
    /// In steps times sites, with a constant for what a step costs besides. Measured times would differ between nodes, and
    /// <see cref="ChainCost"/> uses the system's powers.
    /// </summary>
    public double CostOf(Point point, Effort effort) =>
        (point.Sites + StepOverhead) * effort.Replicas * (Thermalization + (double)effort.Bins * BinSize);

    /// <summary>Only more samples shrink their scatter, so there are many. Each runs as long as it thermalizes.</summary>
    private Effort OverSamples(long total)
    {
        var fewest = Math.Min(Ceiling, Math.Max(Replicas, PointAnalysis.FewestSamples));
        var bins = Math.Min(Math.Max(FewestBinsOfASample, Thermalization / BinSize), Ceiling / fewest);
        var samples = Math.Clamp(total / bins, fewest, MostSamples);
        if (samples == MostSamples)
            bins = Math.Max(bins, total / samples);
        return new((int)bins, (int)samples);
    }
}

/// <summary>How long a search runs one point.</summary>
/// <param name="Bins">Of each replica.</param>
internal readonly record struct Effort(int Bins, int Replicas)
{
    public long Total => (long)Bins * Replicas;
}
