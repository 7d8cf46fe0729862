namespace HardcoreSpins.Analysis;

/// <summary>
/// A continuous transition where its ξ/L is not known beforehand: on a torus that is no cube, with open boundaries or dilution,
/// and on random graphs. The fit is the same, but until it succeeds the <see cref="Growth"/> of χ places the angles.
/// </summary>
internal sealed class GrowthStrategy(SearchGoal goal) : OrderingStrategy(goal)
{
    public override int[] BracketSizes => Ladder[..2];

    public override ZeroCrossing Locate(PointResult[] bracket) => Growth.Crossing(Goal.System, bracket);

    public override Point[] NextPoints(SearchFit fit, IReadOnlyList<int> sizes)
    {
        var bySize = fit.Points.ToLookup(point => point.Point.Size.Length);
        var guess = fit.Angle.Estimate?.Value ?? GuessByGrowth(fit.Points);
        return [.. sizes.SelectMany(size => bySize.Contains(size) ? Around(guess, [.. bySize[size]]) : FirstPoints(guess, size))];
    }

    public override string? AdviceOnRange(SearchFit fit) =>
        Growth.AdviceOnRange(Goal.System, ResultsAt(Goal.From, fit.Points), ResultsAt(Goal.To, fit.Points));

    // Where all angles lie on one side of the transition, the window moves on in that direction.
    private double GuessByGrowth(PointResult[] points)
    {
        var crossing = Growth.Crossing(Goal.System, points);
        if (crossing.IsBracketed)
            return crossing.Angle;
        var last = points[^1].Point;
        var direction = crossing.Angle == last.Model.DeltaOverPi ? 1 : -1;
        return crossing.Angle + direction * AngleStep(last.Size.Length);
    }
}
