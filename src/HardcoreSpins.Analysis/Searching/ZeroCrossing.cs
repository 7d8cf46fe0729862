namespace HardcoreSpins.Analysis;

/// <summary>Where a function of the points of one size falls through 0. It places angles, and is no estimate of Δc.</summary>
/// <param name="Low">The angle before it. It equals <paramref name="High"/> where all angles lie on one side.</param>
/// <param name="High">The angle after it.</param>
/// <param name="Angle">Where a straight line between those two passes 0.</param>
internal readonly record struct ZeroCrossing(double Low, double High, double Angle)
{
    /// <summary>Whether there are angles on both sides of it.</summary>
    public bool IsBracketed => Low < High;

    /// <param name="points">Of one size, by angle.</param>
    public static ZeroCrossing Of(IReadOnlyList<PointResult> points, Func<PointResult, double> function)
    {
        // Noise can change the sign several times. The number of values above 0 says where a falling curve would have.
        var positives = points.Count(point => function(point) > 0);
        var left = points[Math.Max(0, positives - 1)];
        var right = points[Math.Min(positives, points.Count - 1)];
        var atLeft = function(left);
        var atRight = function(right);
        var share = atLeft > atRight ? Math.Clamp(atLeft / (atLeft - atRight), 0, 1) : 0.5;
        var low = left.Point.Model.DeltaOverPi;
        var high = right.Point.Model.DeltaOverPi;
        return new(low, high, Elementary.Lerp(low, high, share));
    }

    public override string ToString() => IsBracketed
        ? FormattableString.Invariant($"a rough guess is {Angle:0.###}π")
        : FormattableString.Invariant($"the end at {Low:0.######}π is nearest to a transition");
}
