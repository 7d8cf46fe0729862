using HardcoreSpins.Actors;
using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>
/// The answers of the JSON routes. It computes only when asked, so a dashboard that nobody looks at costs nothing.
/// </summary>
internal sealed class DashboardData(IShownRun run)
{
    private readonly PointIndex _index = new();
    private readonly ChangedRows<PointProgress> _points = new(
        point => point.Asked.Point, (a, b) => ReferenceEquals(a.Result, b.Result) && ReferenceEquals(a.Asked, b.Asked));
    private readonly ChangedRows<ModelResult> _models = new(
        model => model.Model,
        (a, b) => a.Points.SequenceEqual(b.Points, ReferenceEqualityComparer.Instance)
            && (a.Eta, a.Phase, a.Bias) == (b.Eta, b.Phase, b.Bias));

    // The state is part of each key, so that a run's last answers are never stale.
    private readonly Paced<(RunState, bool), byte[]> _figures = new(TimeProvider.System);
    private readonly Paced<(RunState, string, string?), byte[]?> _lattices = new(TimeProvider.System);
    private readonly Paced<(RunState, string, string?), byte[]?> _views = new(TimeProvider.System);
    private readonly Lock _tables = new(), _details = new();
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
        lock (_tables)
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
        lock (_tables)
        {
            var results = run.Status.Results ?? SweepResults.Empty;
            var (changed, version, whole) = _models.Since(since, results.Models);
            var (rows, fits) = (ResultRows.Models(changed), ResultRows.Fits(results.Fits));
            return Json.Bytes(new { Version = version, Whole = whole, Rows = rows, Fits = fits });
        }
    }

    public byte[] Figures(bool narrow)
    {
        var now = run.Status;
        lock (_tables)
        {
            return _figures.Get((now.State, narrow), () => Json.Bytes(SweepFigures.Of(now.Results ?? SweepResults.Empty).Select(
                figure => new { figure.Name, figure.Title, figure.Caption, Plot = PlotlyDrawing.Of(figure, narrow) })));
        }
    }

    /// <summary>Null if the sweep has no such point, or the point no such observable.</summary>
    public byte[]? Point(string key, string observable) => Detail(key, _views, observable, (store, point) =>
        Observables.MeasuredAt(point.Asked.Point, point.Asked.Schedule).Contains(observable)
            ? Json.Bytes(PointView.Of(point, HistoryOf(store, point), observable))
            : null);

    /// <summary>
    /// The first replica's last checkpoint: JSON's null before there is one, and null if the sweep has no such point.
    /// </summary>
    public byte[]? Lattice(string key) => Detail(key, _lattices, observable: null, (store, point) => Json.Bytes(
        store.LoadChain(point.Asked, replica: 0) is { } chain ? LatticePicture.Of(chain.Lattice, chain.StepsDone) : null));

    /// <param name="answer">Gets the point with the measurements that its result has.</param>
    private byte[]? Detail(
        string key, Paced<(RunState, string, string?), byte[]?> kept, string? observable,
        Func<RunStore, PointProgress, byte[]?> answer)
    {
        var now = run.Status;
        if (!_index.Of(now).TryGetValue(key, out var point))
            return null;
        lock (_details)
            return kept.Get((now.State, key, observable), () => run.Read(store => answer(store, Shown(store))));

        PointProgress Shown(RunStore store) =>
            !point.Result.IsComplete && StandIns.For(store.Chains, point.Asked) is { } standIn
                ? point with { Asked = standIn }
                : point;
    }

    private BinHistory HistoryOf(RunStore store, PointProgress point)
    {
        if (_history?.Point != point.Asked)
            _history = new BinHistory(point.Asked);
        _history.CatchUp(store, point.Result.IsComplete ? (int)(point.Result.Bins / point.Asked.Replicas) : point.Asked.Bins);
        return _history;
    }
}
