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
            Observables = Observables.MeasuredAt(asked.Point, asked.Schedule),
            Result = ResultRows.Points([result])[0],
            BinsPerMark = history.BlockLength,
            History = Drawn(History(result, history, observable)),
            Bunching = Drawn(Bunching(result, observable)),
        };
    }

    private static JsonObject? Drawn(Figure figure) => figure.Drawable().HasData ? PlotlyDrawing.Of(figure) : null;

    private static Figure History(PointResult result, BinHistory history, string observable)
    {
        var series = Enumerable.Range(0, history.Replicas).Select(replica =>
            Series.Data(replica, history.Point.Replicas > 1 ? $"replica {replica}" : "bins",
                history.Marks(replica, observable)).Joined());
        var panel = new Panel(new Axis(observable), [.. series])
        {
            Levels = result[observable] is { } estimate ? [new Level(estimate.Value, "estimate")] : [],
        };
        return new Figure($"history of {observable} at {result.Point.Key}", "Bin history", new Axis("bin"), [panel]);
    }

    private static Figure Bunching(PointResult result, string observable)
    {
        var bunching = result.Bunchings.GetValueOrDefault(observable);
        // An error from n bunches is itself uncertain by 1/√(2(n − 1)).
        var marks = (bunching?.Levels ?? []).Select(level =>
            new Mark(
                level.BunchLength, level.Error, level.Error / Math.Sqrt(2.0 * (level.Bunches - 1)), $"{level.Bunches} bunches"));
        var panel = new Panel(new Axis($"error of {observable}"), [Series.Data(0, "jackknife", marks).Joined()])
        {
            Levels = bunching is null ? [] : [new Level(bunching.Error, "quoted")],
        };
        return new Figure(
            $"bunching of {observable} at {result.Point.Key}", "Bunching", new Axis("bins in a bunch", IsLog: true), [panel]);
    }
}
