using static System.FormattableString;

namespace HardcoreSpins.Analysis;

/// <summary>
/// The search where no transition is expected: three or four components in the plane. Small lattices look critical there, so
/// nothing is fitted. If ξ/L falls with L even at the smallest angle, the whole range is paramagnetic.
/// </summary>
internal static class DisorderCheck
{
    // Doublings of the bins after the last size has joined.
    private const int MostDoublings = 4;

    public static SearchTrail First(SearchGoal goal, double[] angles)
    {
        var sizes = Sizes(goal);
        Point[] points = [.. sizes.Take(2).SelectMany(size => angles.Select(angle => goal.PointAt(angle, size)))];
        return new SearchTrail(goal).Asking(
            points.Select(point => (point, goal.Enough(bins: 64, steps: 6400))),
            Invariant($"scans {Sentences.Near(points)} at L = {sizes[0]} and {sizes[1]}"));
    }

    public static SearchTrail Next(SearchTrail trail, IReadOnlyDictionary<Point, PointResult> results)
    {
        var goal = trail.Goal;
        var rounds = trail.Rounds.Count;
        Point[] all = [.. Sizes(goal).Select(size => goal.PointAt(goal.From, size))];

        // The first round has two sizes, and each later one a size more.
        PointResult[] measured = [.. all.Take(rounds + 1).Select(point => results[point])];
        if (PhaseVerdict.ByGrowth(goal.System, measured) == Phase.Paramagnetic)
            return trail.Ended(SearchOutcome.NoTransition, Invariant($"the spins are already paramagnetic at {goal.From}pi"));

        trail = trail.Finding(round => round with { Note = Invariant($"ξ/L does not clearly fall with L at {goal.From}π") });
        Point[] wanted = [.. all.Take(rounds + 2)];
        var hasAllSizes = measured.Length == all.Length;
        var factor = hasAllSizes || rounds <= MostDoublings ? 2 : 1;
        var effort = goal.Enough(trail.Asked[all[0]].Total * factor);
        var next = trail.Asking(
            wanted.Select(point => (point, effort)), Invariant($"looks closer at {goal.From}π, up to L = {wanted[^1].Size}"));
        var mostRounds = all.Length - 1 + MostDoublings;
        if (next.Rounds[^1].Bins > 0 && rounds < mostRounds)
            return next;

        var toRaise = effort.Total >= goal.Ceiling ? "bins or 'from'" : "'from'";
        return trail.Ended(SearchOutcome.Limited,
            Invariant($"the search cannot tell: xi_over_L does not clearly fall with L at {goal.From}pi, ")
            + $"and these spins are expected to have no transition. Add larger sizes, or raise {toRaise}");
    }

    /// <summary>The goal's sizes without those that are too small to show a phase, but at least two.</summary>
    private static int[] Sizes(SearchGoal goal)
    {
        var tooSmall = goal.Sizes.Count(size => size < PhaseVerdict.SmallestSize);
        return [.. goal.Sizes.Skip(Math.Min(tooSmall, goal.Sizes.Count - 2))];
    }
}
