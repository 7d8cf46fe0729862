using System.Text.Json.Nodes;
using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>One point in detail: its settings, and the figures that show whether its error can be trusted.</summary>
internal static class PointView
{
    public static object Of(PointProgress point, BinHistory history, string observable)
    {
        var (asked, result) = point;
        return new
        {
            asked.Point.Key,
            Name = asked.Point.ToString(),
            asked.Schedule.Update,
            MovesPerStep = asked.Schedule.Step.Moves,
            AimedMovesPerStep = asked.Schedule.Step.AimedMoves,
            SweepsPerStep = asked.Schedule.Step.Sweeps,
            asked.Schedule.Start,
            asked.Schedule.Thermalization,
            asked.Schedule.BinSize,
            asked.Bins,
            asked.Replicas,
            asked.Point.Model.Geometry.HasDisorder,
            Observables = Observables.MeasuredAt(asked.Point, asked.Schedule),
            Result = ResultRows.Points([result])[0],
            BinsPerMark = history.BlockLength,
            History = PlotOf(History(result, history, observable)),
            Bunching = asked.Point.Model.Geometry.HasDisorder ? null : PlotOf(Bunching(result, observable)),
        };
    }

    /// <summary>Null if there is nothing to draw.</summary>
    private static JsonObject? PlotOf(Figure figure) => figure.Drawable().HasData ? PlotlyDrawing.Of(figure) : null;

    private static Figure History(PointResult result, BinHistory history, string observable)
    {
        var panel = new Panel(new Axis(observable), [.. Enumerable.Range(0, history.Replicas).Select(SeriesOf)])
        {
            ReferenceLines = result[observable] is { } estimate ? [new ReferenceLine(estimate.Value, "estimate")] : [],
        };
        return new Figure($"history of {observable} at {result.Point.Key}", "Bin history", new Axis("bin"), [panel]);

        Series SeriesOf(int replica)
        {
            var noun = result.Point.Model.Geometry.HasDisorder ? "sample" : "replica";
            var label = history.Point.Replicas > 1 ? $"{noun} {replica}" : "bins";
            return Series.Data(style: replica, label, history.Marks(replica, observable)).Joined();
        }
    }

    private static Figure Bunching(PointResult result, string observable)
    {
        var bunching = result.Bunchings.GetValueOrDefault(observable);
        List<Mark> marks = [];
        foreach (var level in bunching?.Levels ?? [])
        {
            // An error from n bunches is itself uncertain by 1/√(2(n − 1)).
            var errorOfError = level.Error / Math.Sqrt(2.0 * (level.Bunches - 1));
            marks.Add(new Mark(level.BunchLength, level.Error, errorOfError, $"{level.Bunches} bunches"));
        }

        var panel = new Panel(new Axis($"error of {observable}"), [Series.Data(0, "jackknife", marks).Joined()])
        {
            ReferenceLines = bunching is null ? [] : [new ReferenceLine(bunching.Error, "quoted")],
        };
        var x = new Axis("bins in a bunch", IsLog: true);
        return new Figure($"bunching of {observable} at {result.Point.Key}", "Bunching", x, [panel]);
    }
}
