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
        var furthest = point.Variants().MaxBy(variant => Progress(store, variant))!;
        if (Progress(store, furthest).CompareTo(Progress(store, point)) <= 0)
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
        var usable = Narrowing.Sources(point).MaxBy(source => Progress(store, source))!;
        if (For(store, usable) is null)
            return 0;
        var reader = Read(store, usable);
        return reader.Shown.IsStandIn ? Math.Max(0, reader.Result.Bins - Progress(store, usable).Bins) : 0;
    }

    private static PointReader Read(ChainStore store, SweepPoint point)
    {
        var reader = new PointReader(store, point);
        reader.CatchUp();
        return reader;
    }

    /// <summary>
    /// How far a point has come, as a pair that sorts. With target errors the slowest replica counts first, because the bins of
    /// one that runs ahead wait for it.
    /// </summary>
    private static (int Slowest, long Bins) Progress(ChainStore store, SweepPoint point)
    {
        var chains = Enumerable.Range(0, point.Replicas).Select(replica => store[point.ChainOf(replica)]);
        int[] bins = [.. chains.Select(chain => Math.Min(point.Bins, chain.Bins))];
        return (point.TargetErrors.Count > 0 ? bins.Min() : 0, bins.Sum(count => (long)count));
    }
}
