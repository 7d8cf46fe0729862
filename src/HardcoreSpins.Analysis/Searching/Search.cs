namespace HardcoreSpins.Analysis;

/// <summary>
/// Finds a transition in rounds: see docs/search.md. Each round follows from the goal and the results of the earlier ones, by
/// arithmetic that has the same bits on every machine. The target error decides only where to stop, so a tighter one goes on
/// along the same way. The goal says which version of the <see cref="SearchRules"/> applies.
/// </summary>
internal static class Search
{
    /// <summary>The trail with its first round, which needs no bins.</summary>
    public static SearchTrail First(SearchGoal goal) => goal.Rules.First(goal);

    /// <summary>The trail with a further round, or with its ending.</summary>
    /// <param name="results">Of every point that the trail has asked for, with exactly those bins.</param>
    public static SearchTrail Next(SearchTrail trail, IReadOnlyDictionary<Point, PointResult> results) =>
        trail.Goal.Rules.Next(trail, results);
}
