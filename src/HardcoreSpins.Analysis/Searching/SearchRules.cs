using static System.FormattableString;

namespace HardcoreSpins.Analysis;

/// <summary>
/// Version 1 of what steers a search: how it chooses its rounds, and the fits that it reads. A stored search finds its bins only
/// if it derives the same rounds again, so a released version never changes. A better rule is a subclass that overrides what
/// differs, and is added to <see cref="Versions"/>.
/// </summary>
internal class SearchRules
{
    // The distances between the angles of the first and the second round.
    private const double CoarseStep = 0.05;
    private const double FineStep = 0.005;

    /// <summary>Oldest first. A run stores the position in this list, counted from 1.</summary>
    public static IReadOnlyList<SearchRules> Versions { get; } = [new SearchRules()];

    /// <summary>The strategy, and with it the fit. Null for a system in which no transition is expected.</summary>
    public virtual SearchStrategy? StrategyFor(SearchGoal goal)
    {
        if (goal.System.HasVortexTransition)
            return goal.UsesHelicity ? new VortexStrategy(goal) : new EtaStrategy(goal);
        if (!goal.System.HasOrderingTransition)
            return null;
        var knowsCriticalXi = goal.System.Geometry is { Shape: TorusShape.Cubic, IsDiluted: false };
        return knowsCriticalXi ? new OrderingStrategy(goal) : new GrowthStrategy(goal);
    }

    /// <inheritdoc cref="Search.First"/>
    public virtual SearchTrail First(SearchGoal goal)
    {
        double[] angles = [goal.From, .. AngleGrid.Between(goal.From, goal.To, CoarseStep), goal.To];
        return StrategyFor(goal) is { } strategy
            ? Bracket(new SearchTrail(goal), strategy, angles, "scans")
            : DisorderCheck.First(goal, angles);
    }

    /// <inheritdoc cref="Search.Next"/>
    public virtual SearchTrail Next(SearchTrail trail, IReadOnlyDictionary<Point, PointResult> results)
    {
        if (StrategyFor(trail.Goal) is not { } strategy)
            return DisorderCheck.Next(trail, results);
        PointResult[] all = [.. trail.Asked.Keys.Select(point => results[point])];
        var hasBegunFit = trail.Focus.Length > 0;
        if (hasBegunFit)
            return new Refinement(trail, strategy, all).Next();
        if (strategy.WhyNoTransition(all, fit: null) is { } reason)
            return trail.Ended(SearchOutcome.NoTransition, reason);

        var crossing = strategy.Locate(all);
        trail = trail.Finding(round => round with { Note = crossing.ToString() });
        var finerAngles = AngleGrid.Between(crossing.Low, crossing.High, FineStep);
        return trail.Rounds.Count == 1 && finerAngles.Length > 0
            ? Bracket(trail, strategy, finerAngles, "narrows the bracket:")
            : BeginFit(trail, strategy, crossing.Angle);
    }

    /// <summary>Adds a round of short runs at one or two small sizes.</summary>
    private static SearchTrail Bracket(SearchTrail trail, SearchStrategy strategy, double[] angles, string verb)
    {
        Point[] points = [.. strategy.BracketSizes.SelectMany(size => angles.Select(angle => trail.Goal.PointAt(angle, size)))];
        return trail.Asking(
            points.Select(point => (point, trail.Goal.Enough(bins: 32, steps: 6400))),
            Invariant($"{verb} {Sentences.Near(points)} at L = {string.Join(" and ", strategy.BracketSizes)}"));
    }

    private static SearchTrail BeginFit(SearchTrail trail, SearchStrategy strategy, double guess)
    {
        Point[] focus = [.. strategy.Ladder.Take(2).SelectMany(size => strategy.FirstPoints(guess, size))];
        return (trail with { Focus = focus }).Asking(
            focus.Select(point => (point, strategy.FirstEffort)),
            Invariant($"begins the fit at L = {strategy.Ladder[0]} and {strategy.Ladder[1]}, {Sentences.Near(focus)}"));
    }
}
