namespace HardcoreSpins.Analysis;

/// <summary>Where the curves of ξ/L cross, well enough to choose the data of a fit and to start it.</summary>
internal readonly record struct RoughCrossing(double DeltaOverPi, double LogXi)
{
    private const double Sigmas = 3;

    /// <summary>The median over all pairs of sizes; null where no pair clearly changes its order.</summary>
    public static RoughCrossing? Of(IEnumerable<ScalingDatum> data)
    {
        Datum[][] curves = [.. data.GroupBy(datum => datum.Size).OrderBy(size => size.Key).Select(CurveOf)];
        var found = new List<RoughCrossing>();
        for (var small = 0; small < curves.Length; small++)
        {
            for (var large = small + 1; large < curves.Length; large++)
            {
                if (Between(curves[small], curves[large]) is { } crossing)
                    found.Add(crossing);
            }
        }
        return found.Count == 0 ? null : new(Median(one => one.DeltaOverPi), Median(one => one.LogXi));

        double Median(Func<RoughCrossing, double> of) => found.Select(of).Order().ElementAt(found.Count / 2);
    }

    /// <summary>ln ξ/L against the angle.</summary>
    private static Datum[] CurveOf(IEnumerable<ScalingDatum> ofOneSize) =>
    [
        .. ofOneSize.Select(datum => new Datum(datum.DeltaOverPi, datum.LogXi.Value, datum.LogXi.Error))
            .DistinctBy(datum => datum.X).OrderBy(datum => datum.X),
    ];

    // The smaller size has the straighter curve, so it is the one to interpolate.
    private static RoughCrossing? Between(Datum[] small, Datum[] large)
    {
        var excess = new List<Datum>();
        foreach (var own in large)
        {
            if (Interpolated(small, own.X) is { } other)
                excess.Add(new Datum(own.X, own.Y - other.Y, Elementary.Hypot(own.Error, other.Error)));
        }
        var firstAbove = excess.FindIndex(at => at.Y > Sigmas * at.Error);
        if (firstAbove < 0)
            return null;
        var firstBelow = excess.FindIndex(firstAbove, at => at.Y < -Sigmas * at.Error);
        if (firstBelow < 0)
            return null;
        var left = excess.Take(firstBelow).Last(at => at.Y > Sigmas * at.Error);
        var right = excess[firstBelow];
        var angle = left.X + (right.X - left.X) * left.Y / (left.Y - right.Y);
        return new(angle, Interpolated(small, angle)!.Value.Y);
    }

    private static Datum? Interpolated(Datum[] curve, double x)
    {
        if (curve.Length < 2 || x < curve[0].X || x > curve[^1].X)
            return null;
        var next = Math.Max(1, Array.FindIndex(curve, at => at.X >= x));
        var left = curve[next - 1];
        var right = curve[next];
        var y = Elementary.Lerp(left.Y, right.Y, (x - left.X) / (right.X - left.X));
        return new Datum(x, y, Math.Max(left.Error, right.Error));
    }
}
