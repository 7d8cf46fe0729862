namespace HardcoreSpins.Analysis;

/// <summary>Everything that a sweep's bins give so far. Immutable.</summary>
/// <param name="Points">In <see cref="Point.Order"/>.</param>
/// <param name="Models">In <see cref="Model.Order"/>.</param>
/// <param name="Fits">
/// The fits across models, by the names in <see cref="SweepFits"/>, for each lattice and number of components. Those left out
/// have their reason.
/// </param>
public sealed record SweepResults(
    IReadOnlyList<PointResult> Points, IReadOnlyList<ModelResult> Models, IReadOnlyList<Fit> Fits, FitSettings Settings)
{
    public static SweepResults Empty { get; } = From([]);

    /// <summary>One for each system of the sweep, in the order of the models.</summary>
    public IReadOnlyList<Transition> Transitions { get; init; } = [];

    /// <summary>The searches that chose some of the points.</summary>
    internal IReadOnlyList<SearchTrail> Searches { get; init; } = [];

    /// <summary>The first fit of this name. Where a sweep has several systems, choose one with <see cref="Of"/>.</summary>
    public Fit this[string fit] => Fits.First(candidate => candidate.Name == fit);

    /// <summary>Makes every fit that the points support. Their order does not matter.</summary>
    public static SweepResults From(IEnumerable<PointResult> points, FitSettings? settings = null) =>
        From(points, settings ?? new FitSettings(), searches: []);

    /// <summary>The estimate of a system that is searched is the search's own fit, to its own choice of the points.</summary>
    internal static SweepResults From(IEnumerable<PointResult> points, FitSettings settings, IReadOnlyList<SearchTrail> searches)
    {
        PointResult[] sorted = [.. points.OrderBy(result => result.Point, Point.Order)];
        var systems = sorted.GroupBy(result => result.Point.Model).Select(model => ModelFits.Of(model.Key, [.. model], settings))
            .GroupBy(model => SpinSystem.Of(model.Model)).ToArray();

        List<ModelResult> models = [];
        List<Fit> fits = [];
        List<Transition> transitions = [];

        // Without any point, the fits still have their rows, which say what they need.
        if (systems.Length == 0)
            fits.AddRange(SweepFits.Of(SpinSystem.SquareXY, [], settings));
        foreach (var system in systems)
        {
            var own = SweepFits.Of(system.Key, [.. system], settings);
            var transition = TransitionVerdict.Of(system.Key, [.. system], own, settings);
            if (searches.FirstOrDefault(search => search.Goal.System == system.Key) is { } search)
                (own, transition) = SearchVerdict.Of(search, [.. system], own, transition, settings);
            models.AddRange(system.Select(model => PhaseVerdict.Beside(transition, model)));
            transitions.Add(transition);

            // A frustrated system has only reasons to give, and must not repeat the names of its unfrustrated twin.
            var twin = system.Key with { IsFrustrated = false };
            var isRepeat = system.Key.IsFrustrated && systems.Any(other => other.Key == twin);
            if (!isRepeat)
                fits.AddRange(own);
        }
        return new SweepResults(sorted, [.. models.OrderBy(model => model.Model, Model.Order)], fits, settings)
        {
            Transitions = transitions,
            Searches = searches,
        };
    }

    /// <summary>The part that concerns one system.</summary>
    public SweepResults Of(SpinSystem system) => this with
    {
        Points = [.. Points.Where(result => SpinSystem.Of(result.Point.Model) == system)],
        Models = [.. Models.Where(result => SpinSystem.Of(result.Model) == system)],
        Fits = Fits.Any(fit => fit.System == system)
            ? [.. Fits.Where(fit => fit.System == system)]
            : SweepFits.Of(system, [], Settings),
        Transitions = [.. Transitions.Where(transition => transition.System == system)],
        Searches = [.. Searches.Where(search => search.Goal.System == system)],
    };
}
