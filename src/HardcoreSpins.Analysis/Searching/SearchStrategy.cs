namespace HardcoreSpins.Analysis;

/// <summary>What a search must know of one kind of transition: which sizes and angles to run, and how to fit them.</summary>
/// <param name="preferredSize">The smallest size that its fit takes where there are larger ones enough.</param>
/// <param name="smallestSize">The smallest that it takes otherwise.</param>
internal abstract class SearchStrategy(SearchGoal goal, int preferredSize, int smallestSize)
{
    // Two sizes whose ratio is smaller than this give a fit nearly the same information.
    private const double LeastSizeRatio = 1.2;

    /// <summary>The sizes that the fit may use, in the order in which they join it. There are at least two.</summary>
    public int[] Ladder => field ??= ChooseLadder();

    /// <summary>The size at which the transition is bracketed.</summary>
    public int BracketSize => Math.Min(Ladder[0], Goal.Sizes.FirstOrDefault(size => size >= preferredSize, int.MaxValue));

    /// <summary>The sizes that the bracketing rounds run.</summary>
    public virtual int[] BracketSizes => [BracketSize];

    /// <summary>What it fits, in words.</summary>
    public abstract string Method { get; }

    /// <summary>The length with which a point joins the fit.</summary>
    public abstract Effort FirstEffort { get; }

    /// <summary>What <see cref="IsEnough"/> asks for, in words.</summary>
    public abstract string SizesNeeded { get; }

    protected SearchGoal Goal => goal;

    /// <summary>The smallest angle at which a vortex fits on a plane lattice.</summary>
    protected double Onset => Math.Round(Goal.System.VortexThreshold, 12);

    /// <summary>By the goal's version of the rules. Null for a system in which no transition is expected.</summary>
    public static SearchStrategy? For(SearchGoal goal) => goal.Rules.StrategyFor(goal);

    /// <summary>Whether these sizes allow every refit behind the systematic error.</summary>
    public abstract bool IsEnough(IReadOnlyList<int> sizes);

    /// <summary>Roughly where the transition lies, by the points of the bracketing rounds.</summary>
    public abstract ZeroCrossing Locate(PointResult[] bracket);

    /// <summary>The points of one size that the fit begins with.</summary>
    /// <param name="guess">Of Δc, as from <see cref="Locate"/>.</param>
    public abstract Point[] FirstPoints(double guess, int size);

    /// <param name="points">By size and angle.</param>
    /// <param name="settings">Only their bounds on the sizes count.</param>
    public SearchFit Fit(PointResult[] points, FitSettings? settings = null) => FitWithin(points, new FitSettings
    {
        MinSize = settings?.GivenMinSize ?? Torus.MinSide,
        MaxSize = settings?.MaxSize ?? Torus.MaxSide,
    });

    /// <summary>The points of these sizes that the fit should use from now on.</summary>
    /// <param name="sizes">Some of the fit's, and perhaps a larger one.</param>
    public abstract Point[] NextPoints(SearchFit fit, IReadOnlyList<int> sizes);

    /// <summary>Whether a point must grow before the fit can use it in full, whatever its share of the error.</summary>
    public virtual bool IsTooShort(SearchFit fit, Point point) => false;

    /// <summary>The fit's systematic error, where only larger sizes would lower its total error. Otherwise 0.</summary>
    public virtual double ErrorFromSizes(SearchFit fit) => 0;

    /// <summary>What to change, where the range keeps a fit that has failed from ever succeeding. Otherwise null.</summary>
    public virtual string? AdviceOnRange(SearchFit fit) => null;

    /// <summary>Why the range holds no transition, or null while it may.</summary>
    /// <param name="fit">Null while the search still brackets.</param>
    public abstract string? WhyNoTransition(PointResult[] all, SearchFit? fit);

    protected abstract SearchFit FitWithin(PointResult[] points, FitSettings settings);

    /// <summary>Null if the range reaches the <see cref="Onset"/>.</summary>
    protected string? WhyNoVortexFits() => Goal.To < Onset
        ? FormattableString.Invariant($"no vortex fits below {Onset:0.######}pi, so every angle up to {Goal.To}pi is critical")
        : null;

    /// <summary>The results of all sizes at one angle.</summary>
    protected PointResult[] ResultsAt(double angle, PointResult[] all)
    {
        var model = Goal.PointAt(angle, Ladder[0]).Model;
        return Array.FindAll(all, point => point.Point.Model == model);
    }

    protected Point[] PointsAt(IEnumerable<double> angles, int size) => [.. angles.Select(angle => Goal.PointAt(angle, size))];

    private int[] ChooseLadder()
    {
        int[] allowed = [.. Goal.Sizes.Where(size => size >= (Goal.MinSize ?? 0))];

        // Small sizes are skipped unless the user has set the bound, or the refits would lack sizes without them.
        var skipped = Goal.MinSize is null ? Math.Min(allowed.Count(size => size < preferredSize), allowed.Length - 2) : 0;
        while (skipped > 0 && allowed[skipped - 1] >= smallestSize && !IsEnough(allowed[skipped..]))
            skipped--;
        var usable = allowed[skipped..];

        List<int> spaced = [usable[0]];
        foreach (var size in usable)
        {
            if (size >= LeastSizeRatio * spaced[^1])
                spaced.Add(size);
        }
        return IsEnough(spaced) ? [.. spaced] : usable;
    }
}
