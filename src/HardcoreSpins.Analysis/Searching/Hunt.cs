namespace HardcoreSpins.Analysis;

/// <summary>What a search must know of one kind of transition.</summary>
/// <param name="preferredSize">The smallest size that its fit takes where there are larger ones enough.</param>
/// <param name="smallestSize">The smallest that it takes otherwise.</param>
internal abstract class Hunt(SearchGoal goal, int preferredSize, int smallestSize)
{
    // Sizes closer than this tell a fit the same.
    private const double LeastRatio = 1.2;

    /// <summary>The sizes that the fit may use, in the order in which they join it. There are at least two.</summary>
    public int[] Ladder => field ??= ChooseLadder();

    /// <summary>The size at which the transition is bracketed.</summary>
    public int ScoutSize => Math.Min(Ladder[0], Goal.Sizes.FirstOrDefault(size => size >= preferredSize, int.MaxValue));

    /// <summary>The length with which a point joins the fit.</summary>
    public abstract Effort Entry { get; }

    /// <summary>What <see cref="IsEnough"/> asks for, in words.</summary>
    public abstract string SizesNeeded { get; }

    protected SearchGoal Goal => goal;

    /// <summary>Null for a system in which no transition is expected.</summary>
    public static Hunt? For(SearchGoal goal) =>
        goal.System.HasVortexTransition ? new VortexHunt(goal) : goal.System.HasOrderingTransition ? new OrderHunt(goal) : null;

    /// <summary>Whether these sizes allow every refit behind the systematic error.</summary>
    public abstract bool IsEnough(IReadOnlyList<int> sizes);

    /// <summary>A finite number that falls with Δ, and passes 0 close to the transition even on a small lattice.</summary>
    public abstract double Gauge(PointResult point);

    /// <summary>The points of one size that the fit begins with, given the angle at which the gauge passes 0.</summary>
    public abstract Point[] FirstPoints(double passage, int size);

    /// <param name="points">By size and angle.</param>
    /// <param name="settings">Only their bounds on the sizes count.</param>
    public Survey Fit(PointResult[] points, FitSettings? settings = null) => FitWithin(points, new FitSettings
    {
        MinSize = settings?.GivenMinSize ?? Torus.MinSide,
        MaxSize = settings?.MaxSize ?? Torus.MaxSide,
    });

    /// <summary>The points of these sizes that the fit should use from now on.</summary>
    /// <param name="sizes">Some of the survey's, and perhaps a larger one.</param>
    public abstract Point[] Refocus(Survey survey, IReadOnlyList<int> sizes);

    /// <summary>Whether a point must grow before the fit can use it in full, whatever its share of the error.</summary>
    public virtual bool IsStarved(Survey survey, Point point) => false;

    /// <summary>Why the range holds no transition, or null while it may.</summary>
    public abstract string? Exclusion(PointResult[] all, Survey? survey);

    protected abstract Survey FitWithin(PointResult[] points, FitSettings settings);

    protected PointResult[] At(double angle, PointResult[] all)
    {
        var model = Goal.PointAt(angle, Ladder[0]).Model;
        return Array.FindAll(all, point => point.Point.Model == model);
    }

    protected Point[] Points(IEnumerable<double> angles, int size) => [.. angles.Select(angle => Goal.PointAt(angle, size))];

    private int[] ChooseLadder()
    {
        int[] allowed = [.. Goal.Sizes.Where(size => size >= (Goal.MinSize ?? 0))];
        var first = Goal.MinSize is null ? Math.Min(allowed.Count(size => size < preferredSize), allowed.Length - 2) : 0;
        while (first > 0 && allowed[first - 1] >= smallestSize && !IsEnough(allowed[first..]))
            first--;
        List<int> spaced = [allowed[first]];
        foreach (var size in allowed[first..].Where(size => size >= LeastRatio * spaced[^1]))
            spaced.Add(size);
        return IsEnough(spaced) ? [.. spaced] : allowed[first..];
    }
}

/// <summary>A search's fit to its points.</summary>
/// <param name="Fits">Rows of fits.csv. The first is Δc/π.</param>
internal sealed record Survey(PointResult[] Points, Fit[] Fits)
{
    public Fit Angle => Fits[0];

    /// <summary>The critical margin of each model, where the fit goes through those.</summary>
    public IReadOnlyDictionary<Model, Fit> Margins { get; init; } = new Dictionary<Model, Fit>();

    /// <summary>The fit whose error further bins should cut; null if there is none yet.</summary>
    public Fit? Guide => (Margins.Count == 1 ? Margins.Values.Single() : Angle) is { Estimate: not null } fit ? fit : null;
}
