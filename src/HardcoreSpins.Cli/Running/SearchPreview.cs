using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;
using static System.FormattableString;

namespace HardcoreSpins.Cli;

/// <summary>What can be said of a search before its bins exist.</summary>
internal static class SearchPreview
{
    public static IEnumerable<string> Of(SweepSearch search) => Facts(search).SelectMany(line => Window.Wrap(line, Window.Width));

    /// <summary>A point as large as any that it may ask for.</summary>
    public static SweepPoint Largest(SweepSearch search) => AtCeiling(search, search.Goal.Sizes[^1]);

    private static IEnumerable<string> Facts(SweepSearch search)
    {
        var goal = search.Goal;
        var trail = search.Trail;
        yield return Invariant($"Search  {goal.System} from {goal.From}π to {goal.To}π, ")
            + Invariant($"to a total error of {goal.Error:0.############}π");
        yield return trail.Ending is null
            ? Invariant($"  Round {trail.Rounds.Count} {trail.Rounds[^1].Plan}. The bins decide all later rounds.")
            : $"  The stored bins take it to its end: {trail.Ending.Text}.";
        if (SearchStrategy.For(goal) is not { } hunt)
        {
            yield return "  These spins are expected to have no transition. It checks that ξ/L falls with L at 'from'.";
            yield break;
        }
        yield return $"  It fits {hunt.Method}, and moves up through L = {string.Join(", ", hunt.Ladder)} as far as it needs to.";
        if (!hunt.IsEnough(hunt.Ladder))
            yield return $"  Its systematic error may be too small: the refits need {hunt.SizesNeeded}.";
        var seconds = AngleGrid.WindowAngles * hunt.Ladder.Select(size => AtCeiling(search, size)).Sum(point =>
            ChainCost.Of(point.Point, point.Schedule).SecondsPerStep * point.Replicas
            * (goal.Thermalization + (double)point.Bins * goal.BinSize));
        yield return Invariant($"  With every point of the fit at its ceiling of {goal.Ceiling:n0} bins it would take ")
            + $"{Units.Time(seconds)} of CPU time. It stops as soon as it meets its error.";
    }

    /// <summary>A point in the middle of the range, with as many bins as the search would ever ask for.</summary>
    private static SweepPoint AtCeiling(SweepSearch search, int size)
    {
        var goal = search.Goal;
        var middleAngle = (goal.From + goal.To) / 2;
        return search.PointFor(goal.PointAt(middleAngle, size), goal.Enough(goal.Ceiling));
    }
}
