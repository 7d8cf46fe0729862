namespace HardcoreSpins.Analysis;

/// <summary>Where the curves of ξ/L cross, well enough to choose the data of a fit and to start it.</summary>
internal readonly record struct RoughCrossing(double DeltaOverPi, double LogXi)
{
    private const double Sigmas = 3;

    /// <summary>The median over all pairs of sizes; null where no pair clearly changes its order.</summary>
    public static RoughCrossing? Of(IEnumerable<ScalingDatum> data)
    {
        Datum[][] curves =
        [
            .. data.GroupBy(datum => datum.Size).OrderBy(size => size.Key).Select(size =>
                size.Select(d => new Datum(d.DeltaOverPi, d.LogXi.Value, d.LogXi.Error)).DistinctBy(d => d.X).OrderBy(d => d.X)
                    .ToArray()),
        ];
        RoughCrossing[] found =
            [.. curves.SelectMany((small, i) => curves.Skip(i + 1).Select(large => Between(small, large)))
                .OfType<RoughCrossing>()];
        return found.Length == 0 ? null : new(Median(one => one.DeltaOverPi), Median(one => one.LogXi));

        double Median(Func<RoughCrossing, double> of) => found.Select(of).Order().ElementAt(found.Length / 2);
    }

    // The smaller size has the straighter curve, so it is the one to interpolate.
    private static RoughCrossing? Between(Datum[] small, Datum[] large)
    {
        Datum[] excess =
        [
            .. large.Select(at => Along(small, at.X) is { } other
                ? new Datum(at.X, at.Y - other.Y, Elementary.Hypot(at.Error, other.Error))
                : (Datum?)null).OfType<Datum>(),
        ];
        var first = Array.FindIndex(excess, at => at.Y > Sigmas * at.Error);
        var below = first < 0 ? -1 : Array.FindIndex(excess, first, at => at.Y < -Sigmas * at.Error);
        if (below < 0)
            return null;
        var (left, right) = (excess[..below].Last(at => at.Y > Sigmas * at.Error), excess[below]);
        var angle = left.X + (right.X - left.X) * left.Y / (left.Y - right.Y);
        return new(angle, Along(small, angle)!.Value.Y);
    }

    private static Datum? Along(Datum[] curve, double x)
    {
        if (curve.Length < 2 || x < curve[0].X || x > curve[^1].X)
            return null;
        var next = Math.Max(1, Array.FindIndex(curve, at => at.X >= x));
        var (a, b) = (curve[next - 1], curve[next]);
        return new Datum(x, Elementary.Lerp(a.Y, b.Y, (x - a.X) / (b.X - a.X)), Math.Max(a.Error, b.Error));
    }
}
