using static HardcoreSpins.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>
/// The power p in χ ~ L^p between two sizes of one model. Unlike ξ/L and U, its value at a transition depends neither on the
/// shape of the torus nor on its boundaries.
/// </summary>
internal static class Growth
{
    // Sizes that are closer than this factor give a power that is mostly noise.
    private const double LeastSizeRatio = 1.2;

    private const double Sigmas = 3;

    /// <summary>The power at the system's transition. In three dimensions its η of about 0.04 is neglected.</summary>
    public static double AtTransition(SpinSystem system) => system.Geometry.Dimensions switch
    {
        3 => 2,
        2 => 2 - Universal.Eta,
        // A random graph has a mean-field transition, and its L counts sites.
        _ => 0.5,
    };

    /// <summary>The power under long-range order, where χ grows as the number of sites.</summary>
    public static double WhenOrdered(SpinSystem system) => Math.Max(1, system.Geometry.Dimensions);

    /// <summary>Null where either has no χ.</summary>
    public static Estimate? Between(PointResult small, PointResult large)
    {
        if (small.Chi is not { Value: > 0 } from || large.Chi is not { Value: > 0 } to)
            return null;
        var span = Log((double)large.Point.Size.Length / small.Point.Size.Length);
        var error = from.Error is null || to.Error is null
            ? (double?)null
            : Hypot(from.Error.Value / from.Value, to.Error.Value / to.Value);
        return new Estimate(Log(to.Value / from.Value) / span, error / span);
    }

    /// <summary>From each smaller size up to the largest, the nearest first.</summary>
    /// <param name="sizes">One model's points, the largest first.</param>
    public static IEnumerable<(Estimate Power, int SmallSize)> ToLargest(PointResult[] sizes) =>
        from small in sizes.Skip(1)
        where LeastSizeRatio * small.Point.Size.Length <= sizes[0].Point.Size.Length
        let power = Between(small, sizes[0])
        where power is not null
        select (power.Value, small.Point.Size.Length);

    /// <summary>Where the power falls through its value at the transition. It places angles, and is no estimate of Δc.</summary>
    /// <param name="points">By angle within each size. The two largest sizes count, and need not share their angles.</param>
    public static ZeroCrossing Crossing(SpinSystem system, PointResult[] points)
    {
        var bySize = points.GroupBy(point => point.Point.Size.Length).OrderBy(size => size.Key).ToArray();
        PointResult[] small = [.. bySize[^2]];
        var span = Log((double)bySize[^1].Key / bySize[^2].Key);
        return ZeroCrossing.Of(
            [.. bySize[^1]], large => (LogChi(large) - LogChiAt(small, AngleOf(large))) / span - AtTransition(system));
    }

    /// <summary>Which end of a search's range to move, if the power clearly puts the transition beyond it.</summary>
    /// <param name="atFrom">The results of all sizes at the smallest angle, by size.</param>
    /// <param name="atTo">Likewise at the largest.</param>
    public static string? AdviceOnRange(SpinSystem system, PointResult[] atFrom, PointResult[] atTo)
    {
        if (Side(atTo) > 0)
            return "the transition is close to the end of the range, or beyond it; raise 'to'";
        return Side(atFrom) < 0 ? "the transition is close to the start of the range, or before it; lower 'from'" : null;

        int Side(PointResult[] sizes)
        {
            if (sizes is not [.., var small, var large] || Between(small, large) is not (var power, { } error))
                return 0;
            var excess = power - AtTransition(system);
            return Math.Abs(excess) > Sigmas * error ? Math.Sign(excess) : 0;
        }
    }

    /// <summary>By a straight line through the two nearest angles.</summary>
    private static double LogChiAt(PointResult[] curve, double angle)
    {
        var next = Math.Clamp(curve.Count(point => AngleOf(point) < angle), 1, curve.Length - 1);
        var left = curve[next - 1];
        var right = curve[next];
        return Lerp(LogChi(left), LogChi(right), (angle - AngleOf(left)) / (AngleOf(right) - AngleOf(left)));
    }

    private static double LogChi(PointResult point) => point.Chi is { Value: > 0 } chi ? Log(chi.Value) : 0;

    private static double AngleOf(PointResult point) => point.Point.Model.DeltaOverPi;
}
