using static System.FormattableString;

namespace HardcoreSpins.Analysis;

/// <summary>A continuous transition, by finite-size scaling. Each size has five angles across its own critical region.</summary>
internal class OrderingStrategy(SearchGoal goal) : SearchStrategy(goal, PreferredSize(goal.System.Geometry), smallestSize: 4)
{
    // The most that ln ξ/L should change between two angles.
    private const double Spacing = 0.18;

    // The samples of disorder shift a whole curve, so a clear crossing needs angles that reach further.
    private const double SpacingWithDisorder = 0.3;

    // How far the angles may move in one round, where the transition lies outside them.
    private const int MostStepsMoved = 8;

    // About the ξ/L of the transition, which is 0.55 to 0.59 for spins of two to four components. It only places the angles.
    private const double CriticalXiOverL = 0.58;

    // Of the cubic lattice, from which the slope is scaled: the neighbours of a site besides the one that a path came from.
    private const double CubicBranches = 5;

    public override string Method => "finite-size scaling";

    public override Effort FirstEffort => Goal.Enough(bins: 64, steps: 1600);

    public override string SizesNeeded => "four sizes";

    public override bool IsEnough(IReadOnlyList<int> sizes) => sizes.Count >= 4;

    public override ZeroCrossing Locate(PointResult[] bracket) => ZeroCrossing.Of(bracket, DistanceFromCritical);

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
                points.AddRange(Around(GuessFrom([.. bySize[size]]), [.. bySize[size]]));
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

    // Deep in the paramagnet ξ drowns in noise, and has no value.
    protected virtual double DistanceFromCritical(PointResult point) => (point.XiOverL?.Value ?? 0) / CriticalXiOverL - 1;

    protected double AngleStep(int size) =>
        AngleGrid.StepUpTo((Goal.System.Geometry.HasDisorder ? SpacingWithDisorder : Spacing) / Slope(size));

    /// <summary>The points of one size. They stay while the transition is within a step of the middle one.</summary>
    protected Point[] Around(double guess, PointResult[] ofOneSize)
    {
        var size = ofOneSize[0].Point.Size.Length;
        var middle = ofOneSize[ofOneSize.Length / 2].Point.Model.DeltaOverPi;
        return Math.Abs(guess - middle) > AngleStep(size)
            ? FirstPoints(guess, size)
            : Array.ConvertAll(ofOneSize, point => point.Point);
    }

    // A graph's size counts sites, and a few large cells hold as many as more small ones.
    private static int PreferredSize(Geometry geometry) => geometry switch
    {
        { IsGraph: true } => 64,
        { Basis.Count: >= 4 } => 4,
        _ => 6,
    };

    /// <summary>
    /// About how fast ln ξ/L falls with Δ/π at the transition. It grows as the root of the number of sites, both with 1/ν = 3/2
    /// and on a random graph. It only places the angles.
    /// </summary>
    private double Slope(int size)
    {
        var geometry = Goal.System.Geometry;
        if (geometry.IsTuned)
            return 1.5 * size * Math.Sqrt(size);

        // Spins order where the branches times a bond's mean cosine reach 1. With many branches that is close to π, where the
        // cosine is linear in π − Δ for XY spins, and of higher order for others.
        var branches = Math.Max(1, (geometry.MeanNeighbours - 1) * (1 - geometry.SiteDilution) * (1 - geometry.BondDilution));
        var steepness = Goal.System.Components == 2 ? branches / CubicBranches : Math.Sqrt(branches / CubicBranches);
        var sites = geometry.Basis.Count * Elementary.Pow(size, Math.Max(1, geometry.Dimensions));
        return 1.5 * steepness * Math.Sqrt(sites);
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
