using static System.FormattableString;

namespace HardcoreSpins.Analysis;

/// <summary>
/// A Kosterlitz-Thouless transition on a lattice that has no helicity modulus to measure, by the <see cref="EtaCrossing"/> of the
/// two largest sizes. All sizes share five angles.
/// </summary>
internal sealed class EtaStrategy(SearchGoal goal) : SearchStrategy(goal, preferredSize: 16, smallestSize: 8)
{
    private const double AngleStep = 4 * AngleGrid.FitStep;

    // Once the noise is this many times smaller than the systematic error, more bins gain next to nothing.
    private const double NegligibleNoise = 3;

    public override string Method => "the crossing of η = 1/4";

    public override int[] BracketSizes => Ladder[..2];

    public override Effort FirstEffort => Goal.Enough(bins: 64, steps: 6400);

    public override string SizesNeeded => "two sizes";

    public override bool IsEnough(IReadOnlyList<int> sizes) => sizes.Count >= 2;

    public override ZeroCrossing Locate(PointResult[] bracket) => Growth.Crossing(Goal.System, bracket);

    public override Point[] FirstPoints(double guess, int size) =>
        PointsAt(AngleGrid.Window(guess, AngleStep, Goal.From, Goal.To), size);

    public override Point[] NextPoints(SearchFit fit, IReadOnlyList<int> sizes)
    {
        var crossing = Growth.Crossing(Goal.System, fit.Points);
        if (!crossing.IsBracketed)
            return [.. sizes.SelectMany(size => FirstPoints(crossing.Angle, size))];
        double[] angles = [.. fit.Points.Select(point => point.Point.Model.DeltaOverPi).Distinct()];
        return [.. sizes.SelectMany(size => angles.Select(angle => Goal.ExactlyAt(angle, size)))];
    }

    // The fit uses only the largest sizes that resolve the crossing, so a larger one that does not yet has no share of the error.
    public override bool IsTooShort(SearchFit fit, Point point) =>
        fit.Angle.Shares.All(share => share.Point.Size.Length < point.Size.Length);

    public override double ErrorFromSizes(SearchFit fit) =>
        fit.Angle is { SystematicError: { } systematic, Estimate.Error: { } noise } && NegligibleNoise * noise < systematic
            ? systematic
            : 0;

    public override string? AdviceOnRange(SearchFit fit) =>
        Growth.AdviceOnRange(Goal.System, ResultsAt(Goal.From, fit.Points), ResultsAt(Goal.To, fit.Points));

    public override string? WhyNoTransition(PointResult[] all, SearchFit? fit)
    {
        if (WhyNoVortexFits() is { } reason)
            return reason;
        if (PhaseVerdict.HasBoundVortices(ResultsAt(Goal.To, all)))
            return Invariant($"the vortices are still bound at {Goal.To}pi: raise 'to'");
        if (Goal.From > Onset && PhaseVerdict.ByEta(ResultsAt(Goal.From, all)) == Phase.Paramagnetic)
            return Invariant($"the spins are already paramagnetic at {Goal.From}pi: lower 'from'");
        return null;
    }

    protected override SearchFit FitWithin(PointResult[] points, FitSettings settings) =>
        new(points, [EtaCrossing.Of(Goal.System, points, settings)]);
}
