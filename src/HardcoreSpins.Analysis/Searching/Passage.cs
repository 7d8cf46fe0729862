namespace HardcoreSpins.Analysis;

/// <summary>Where a gauge of the points of one size falls through 0. It places angles, and is no estimate of Δc.</summary>
/// <param name="Low">The angle before it. It equals <paramref name="High"/> where all angles lie on one side.</param>
internal readonly record struct Passage(double Low, double High, double Angle)
{
    /// <param name="points">Of one size, by angle.</param>
    public static Passage Of(IReadOnlyList<PointResult> points, Func<PointResult, double> gauge)
    {
        // Noise can change the sign several times. The number of values above 0 says where a falling curve would have.
        var above = points.Count(point => gauge(point) > 0);
        var (left, right) = (points[Math.Max(0, above - 1)], points[Math.Min(above, points.Count - 1)]);
        var share = gauge(left) > gauge(right) ? Math.Clamp(gauge(left) / (gauge(left) - gauge(right)), 0, 1) : 0.5;
        var (low, high) = (left.Point.Model.DeltaOverPi, right.Point.Model.DeltaOverPi);
        return new(low, high, Elementary.Lerp(low, high, share));
    }

    public override string ToString() => Low < High
        ? FormattableString.Invariant($"a rough guess is {Angle:0.###}π")
        : FormattableString.Invariant($"the end at {Low:0.######}π is nearest to a transition");
}
