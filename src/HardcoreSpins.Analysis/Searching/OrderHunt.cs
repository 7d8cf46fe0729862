using static System.FormattableString;

namespace HardcoreSpins.Analysis;

/// <summary>A continuous transition, by finite-size scaling. Each size has five angles across its own critical region.</summary>
internal sealed class OrderHunt(SearchGoal goal) : Hunt(goal, preferredSize: 6, smallestSize: 4)
{
    // The most that ln ξ/L should change between two angles.
    private const double Spacing = 0.18;

    private const int LongestMove = 8;

    // About the ξ/L of the transition, which is 0.55 to 0.59 for spins of two to four components. It only places the angles.
    private const double Level = 0.58;

    public override Effort Entry => Goal.Enough(bins: 64, steps: 1600);

    public override string SizesNeeded => "four sizes";

    public override bool IsEnough(IReadOnlyList<int> sizes) => sizes.Count >= 4;

    // Deep in the paramagnet ξ drowns in noise, and has no value.
    public override double Gauge(PointResult point) => (point.XiOverL?.Value ?? 0) / Level - 1;

    public override Point[] FirstPoints(double passage, int size) =>
        Points(AngleGrid.Window(passage, Step(size), Goal.From, Goal.To), size);

    public override Point[] Refocus(Survey survey, IReadOnlyList<int> sizes)
    {
        var bySize = survey.Points.ToLookup(point => point.Point.Size.Length);
        return [.. sizes.SelectMany(size => bySize.Contains(size) ? Moved([.. bySize[size]], size) : Added(size))];

        Point[] Added(int size) => FirstPoints(PassageOf([.. bySize[survey.Points[^1].Point.Size.Length]]), size);

        Point[] Moved(PointResult[] own, int size) =>
            PassageOf(own) is var passage && Math.Abs(passage - own[own.Length / 2].Point.Model.DeltaOverPi) > Step(size)
                ? FirstPoints(passage, size)
                : Array.ConvertAll(own, point => point.Point);
    }

    public override string? Exclusion(PointResult[] all, Survey? survey) =>
        PhaseVerdict.ByGrowth(Goal.System, At(Goal.To, all)) == Phase.Ordered
            ? Invariant($"the spins are still ordered at {Goal.To}pi: raise 'to'")
        : PhaseVerdict.ByGrowth(Goal.System, At(Goal.From, all)) == Phase.Paramagnetic
            ? Invariant($"the spins are already paramagnetic at {Goal.From}pi: lower 'from'")
        : null;

    protected override Survey FitWithin(PointResult[] points, FitSettings settings) =>
        new(points, ScalingFit.Of(Goal.System, points, settings));

    /// <summary>About how fast ln ξ/L falls with Δ/π at the transition, with 1/ν = 3/2. It only places the angles.</summary>
    private static double Slope(int size) => 1.5 * size * Math.Sqrt(size);

    private static double Step(int size) => AngleGrid.StepUpTo(Spacing / Slope(size));

    private double PassageOf(PointResult[] own)
    {
        var (passage, size) = (Passage.Of(own, Gauge), own[0].Point.Size.Length);
        if (passage.Low < passage.High)
            return passage.Angle;
        var nearest = own.First(point => point.Point.Model.DeltaOverPi == passage.Low);
        var reach = LongestMove * Step(size);
        return passage.Angle + Math.Clamp(Elementary.Log(1 + Gauge(nearest)) / Slope(size), -reach, reach);
    }
}
