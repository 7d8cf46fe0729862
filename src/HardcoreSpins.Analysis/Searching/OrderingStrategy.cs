using static System.FormattableString;

namespace HardcoreSpins.Analysis;

/// <summary>A continuous transition, by finite-size scaling. Each size has five angles across its own critical region.</summary>
internal class OrderingStrategy(SearchGoal goal) : SearchStrategy(goal, preferredSize: 6, smallestSize: 4)
{
    // The most that ln ξ/L should change between two angles.
    private const double Spacing = 0.18;

    // How far the angles may move in one round, where the transition lies outside them.
    private const int MostStepsMoved = 8;

    // About the ξ/L of the transition, which is 0.55 to 0.59 for spins of two to four components. It only places the angles.
    private const double CriticalXiOverL = 0.58;

    public override Effort FirstEffort => Goal.Enough(bins: 64, steps: 1600);

    public override string SizesNeeded => "four sizes";

    public override bool IsEnough(IReadOnlyList<int> sizes) => sizes.Count >= 4;

    // Deep in the paramagnet ξ drowns in noise, and has no value.
    public override double DistanceFromCritical(PointResult point) => (point.XiOverL?.Value ?? 0) / CriticalXiOverL - 1;

    public override Point[] FirstPoints(double guess, int size) =>
        PointsAt(AngleGrid.Window(guess, AngleStep(size), Goal.From, Goal.To), size);

    public override Point[] NextPoints(SearchFit fit, IReadOnlyList<int> sizes)
    {
        var bySize = fit.Points.ToLookup(point => point.Point.Size.Length);
        var largestSize = fit.Points[^1].Point.Size.Length;
        var points = new List<Point>();
        foreach (var size in sizes)
        {
            if (bySize.Contains(size))
                points.AddRange(Recentred([.. bySize[size]], size));
            else
                points.AddRange(FirstPoints(GuessFrom([.. bySize[largestSize]]), size));
        }
        return [.. points];
    }

    public override string? WhyNoTransition(PointResult[] all, SearchFit? fit)
    {
        if (PhaseVerdict.ByGrowth(Goal.System, ResultsAt(Goal.To, all)) == Phase.Ordered)
            return Invariant($"the spins are still ordered at {Goal.To}pi: raise 'to'");
        if (PhaseVerdict.ByGrowth(Goal.System, ResultsAt(Goal.From, all)) == Phase.Paramagnetic)
            return Invariant($"the spins are already paramagnetic at {Goal.From}pi: lower 'from'");
        return null;
    }

    protected override SearchFit FitWithin(PointResult[] points, FitSettings settings) =>
        new(points, ScalingFit.Of(Goal.System, points, settings));

    /// <summary>About how fast ln ξ/L falls with Δ/π at the transition, with 1/ν = 3/2. It only places the angles.</summary>
    private static double Slope(int size) => 1.5 * size * Math.Sqrt(size);

    private static double AngleStep(int size) => AngleGrid.StepUpTo(Spacing / Slope(size));

    /// <summary>The points of one size. They stay while the transition is within a step of the middle one.</summary>
    private Point[] Recentred(PointResult[] ofOneSize, int size)
    {
        var guess = GuessFrom(ofOneSize);
        var middle = ofOneSize[ofOneSize.Length / 2].Point.Model.DeltaOverPi;
        return Math.Abs(guess - middle) > AngleStep(size)
            ? FirstPoints(guess, size)
            : Array.ConvertAll(ofOneSize, point => point.Point);
    }

    /// <summary>Where one size puts the transition. Beyond its angles, that is extrapolated from the nearest.</summary>
    private double GuessFrom(PointResult[] ofOneSize)
    {
        var crossing = ZeroCrossing.Of(ofOneSize, DistanceFromCritical);
        if (crossing.IsBracketed)
            return crossing.Angle;
        var size = ofOneSize[0].Point.Size.Length;
        var nearest = ofOneSize.First(point => point.Point.Model.DeltaOverPi == crossing.Low);
        var move = Elementary.Log(1 + DistanceFromCritical(nearest)) / Slope(size);
        var longestMove = MostStepsMoved * AngleStep(size);
        return crossing.Angle + Math.Clamp(move, -longestMove, longestMove);
    }
}
