using HardcoreSpins.Analysis;

namespace HardcoreSpins.Sweeps;

/// <summary>While a point is computed again with more measurements, its earlier bins stand in for the new ones.</summary>
internal static class StandIns
{
    /// <summary>
    /// The point with another <c>measure</c>, if those chains have come further than its own. A point that has met its target
    /// errors needs none, which only its analysis can tell.
    /// </summary>
    public static SweepPoint? For(ChainStore store, SweepPoint point)
    {
        if (point.IsStandIn || point.Measures.Count < 2)
            return null;
        var furthest = point.Variants().MaxBy(variant => Lead(store, variant))!;
        if (Lead(store, furthest).CompareTo(Lead(store, point)) <= 0)
            return null;
        var measured = Observables.MeasuredAt(point.Point, furthest.Schedule);
        return furthest with
        {
            IsStandIn = true,
            TargetErrors = [.. point.TargetErrors.Where(target => measured.Contains(target.Observable))],
        };
    }

    /// <summary>The sweep with each point as its results show it, so that every bin is read with its own layout.</summary>
    public static Sweep In(ChainStore store, Sweep sweep) => sweep with
    {
        Points = [.. sweep.Points.Select(point => For(store, point) is null ? point : Read(store, point).Shown)],
    };

    /// <summary>How many bins of a point's present result lack a measurement, and so have to be computed again.</summary>
    public static long BinsToRepeat(ChainStore store, SweepPoint point)
    {
        var usable = Narrowing.Sources(point).MaxBy(source => Lead(store, source))!;
        return For(store, usable) is not null && Read(store, usable) is { Shown.IsStandIn: true } reader
            ? Math.Max(0, reader.Result.Bins - Lead(store, usable).Bins)
            : 0;
    }

    private static PointReader Read(ChainStore store, SweepPoint point)
    {
        var reader = new PointReader(store, point);
        reader.CatchUp();
        return reader;
    }

    // With target errors, the bins of a replica that runs ahead wait for the slowest.
    private static (int Slowest, long Bins) Lead(ChainStore store, SweepPoint point)
    {
        int[] bins = [.. Enumerable.Range(0, point.Replicas).Select(one => Math.Min(point.Bins, store[point.ChainOf(one)].Bins))];
        return (point.TargetErrors.Count > 0 ? bins.Min() : 0, bins.Sum(count => (long)count));
    }
}
