using static System.FormattableString;

namespace HardcoreSpins.Analysis;

/// <summary>
/// Finds a transition in rounds: see docs/search.md. Each round follows from the goal and the results of the earlier ones, by
/// arithmetic that has the same bits on every machine. The target error decides only where to stop, so a tighter one goes on
/// along the same way.
/// </summary>
internal static class Search
{
    private const double CoarseStep = 0.05, FineStep = 0.005;

    public static SearchTrail First(SearchGoal goal)
    {
        double[] angles = [goal.From, .. AngleGrid.Between(goal.From, goal.To, CoarseStep), goal.To];
        return Hunt.For(goal) is { } hunt
            ? Scouting(new SearchTrail(goal), hunt, angles, "scans")
            : DisorderCheck.First(goal, angles);
    }

    /// <param name="results">Of every point that the trail has asked for, with exactly those bins.</param>
    public static SearchTrail Next(SearchTrail trail, IReadOnlyDictionary<Point, PointResult> results)
    {
        if (Hunt.For(trail.Goal) is not { } hunt)
            return DisorderCheck.Next(trail, results);
        PointResult[] all = [.. trail.Asked.Keys.Select(point => results[point])];
        if (trail.Focus is not [])
            return new Refinement(trail, hunt, all).Next();
        if (hunt.Exclusion(all, survey: null) is { } reason)
            return trail.Ended(SearchOutcome.NoTransition, reason);

        var passage = Passage.Of(all, hunt.Gauge);
        trail = trail.Finding(round => round with { Note = passage.ToString() });
        if (trail.Rounds.Count == 1 && AngleGrid.Between(passage.Low, passage.High, FineStep) is [_, ..] finer)
            return Scouting(trail, hunt, finer, "narrows the bracket:");

        Point[] focus = [.. hunt.Ladder.Take(2).SelectMany(size => hunt.FirstPoints(passage.Angle, size))];
        return (trail with { Focus = focus }).Asking(
            focus.Select(point => (point, hunt.Entry)),
            Invariant($"begins the fit at L = {hunt.Ladder[0]} and {hunt.Ladder[1]}, {Sentences.Near(focus)}"));
    }

    private static SearchTrail Scouting(SearchTrail trail, Hunt hunt, double[] angles, string verb)
    {
        Point[] points = [.. angles.Select(angle => trail.Goal.PointAt(angle, hunt.ScoutSize))];
        return trail.Asking(
            points.Select(point => (point, trail.Goal.Enough(bins: 32, steps: 6400))),
            Invariant($"{verb} {Sentences.Near(points)} at L = {hunt.ScoutSize}"));
    }
}
