using HardcoreSpins.Actors;
using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>
/// The answers of one run's JSON routes. It computes only when asked, so a dashboard that nobody looks at costs nothing.
/// Any thread may ask it.
/// </summary>
internal sealed class DashboardData(IShownRun run)
{
    private readonly PointIndex _index = new();

    // The overview's answers, and the lock that guards them. The run's state is part of each cache's key, so that a run's last
    // answers are never stale.
    private readonly Lock _overviewLock = new();
    private readonly ChangedRows<PointProgress> _points = new(point => point.Asked.Point, IsUnchanged);
    private readonly ChangedRows<ModelResult> _models = new(model => model.Model, IsUnchanged);
    private readonly ThrottledCache<(RunState State, bool IsNarrow), byte[]> _figures = new(TimeProvider.System);

    // The answers about single points, and the lock that guards them. They read the store, and must not hold up the overview.
    private readonly Lock _pointLock = new();
    private readonly ThrottledCache<(RunState State, string Key), byte[]> _lattices = new(TimeProvider.System);
    private readonly ThrottledCache<(RunState State, string Key, string Observable), byte[]?> _views = new(TimeProvider.System);

    // Of the point whose view was computed last.
    private BinHistory? _history;

    public byte[] Status()
    {
        var json = StatusJson.Of(run.Status);
        if (run.SavedAt is { } saved)
            json["saved_at"] = saved;
        return Json.Bytes(json);
    }

    public byte[] Points(long since)
    {
        lock (_overviewLock)
        {
            var (changed, version, whole) = _points.Since(since, _index.Of(run.Status).Values);
            var rows = ResultRows.Points([.. changed.Select(point => point.Result)]);
            foreach (var (row, point) in rows.Zip(changed))
                row["bins_total"] = point.Result.IsComplete ? point.Result.Bins : point.Asked.TotalBins;
            return Json.Bytes(new { Version = version, Whole = whole, Rows = rows });
        }
    }

    public byte[] Exponents(long since)
    {
        lock (_overviewLock)
        {
            var results = run.Status.Results ?? SweepResults.Empty;
            var (changed, version, whole) = _models.Since(since, results.Models);
            var rows = ResultRows.Models(changed);
            var fits = ResultRows.Fits(results.Fits);
            return Json.Bytes(new { Version = version, Whole = whole, Rows = rows, Fits = fits });
        }
    }

    /// <param name="narrow">Whether the legends go below the plots.</param>
    public byte[] Figures(bool narrow)
    {
        var status = run.Status;
        lock (_overviewLock)
            return _figures.Get((status.State, narrow), () => FiguresJson(status.Results ?? SweepResults.Empty, narrow));
    }

    /// <summary>Null if the sweep has no such point, or the point no such observable.</summary>
    public byte[]? Point(string key, string observable)
    {
        var status = run.Status;
        if (!_index.Of(status).TryGetValue(key, out var point))
            return null;
        lock (_pointLock)
            return _views.Get((status.State, key, observable), () => run.Read(store => PointJson(store, point, observable)));
    }

    /// <summary>
    /// The first replica's last checkpoint: JSON's null before there is one, and null if the sweep has no such point.
    /// </summary>
    public byte[]? Lattice(string key)
    {
        var status = run.Status;
        if (!_index.Of(status).TryGetValue(key, out var point))
            return null;
        lock (_pointLock)
            return _lattices.Get((status.State, key), () => run.Read(store => LatticeJson(store, point)));
    }

    // Results are immutable and are replaced when they change, so comparing references is enough.
    private static bool IsUnchanged(PointProgress before, PointProgress now) =>
        ReferenceEquals(before.Result, now.Result) && ReferenceEquals(before.Asked, now.Asked);

    private static bool IsUnchanged(ModelResult before, ModelResult now)
    {
        var hasSamePoints = before.Points.SequenceEqual(now.Points, ReferenceEqualityComparer.Instance);
        return hasSamePoints && before.Eta == now.Eta && before.Phase == now.Phase && before.Bias == now.Bias;
    }

    private static byte[] FiguresJson(SweepResults results, bool narrow) => Json.Bytes(
        from figure in SweepFigures.Of(results)
        select new { figure.Name, figure.Title, figure.Caption, Plot = PlotlyDrawing.Of(figure, legendBelow: narrow) });

    private static byte[] LatticeJson(RunStore store, PointProgress point)
    {
        var chain = store.LoadChain(AsMeasured(store, point).Asked, replica: 0);
        return Json.Bytes(chain is null ? null : LatticePicture.Of(chain.Lattice, chain.StepsDone));
    }

    /// <summary>
    /// The point with the measurements that its result has. After an edit has added measurements, the result comes from the
    /// stored bins without them until the new bins have caught up.
    /// </summary>
    private static PointProgress AsMeasured(RunStore store, PointProgress point)
    {
        if (point.Result.IsComplete)
            return point;
        return StandIns.For(store.Chains, point.Asked) is { } standIn ? point with { Asked = standIn } : point;
    }

    private byte[]? PointJson(RunStore store, PointProgress asked, string observable)
    {
        var point = AsMeasured(store, asked);
        if (!Observables.MeasuredAt(point.Asked.Point, point.Asked.Schedule).Contains(observable))
            return null;
        return Json.Bytes(PointView.Of(point, HistoryOf(store, point), observable));
    }

    private BinHistory HistoryOf(RunStore store, PointProgress point)
    {
        if (_history?.Point != point.Asked)
            _history = new BinHistory(point.Asked);
        var binsPerReplica = point.Result.IsComplete ? (int)(point.Result.Bins / point.Asked.Replicas) : point.Asked.Bins;
        _history.CatchUp(store, binsPerReplica);
        return _history;
    }
}
