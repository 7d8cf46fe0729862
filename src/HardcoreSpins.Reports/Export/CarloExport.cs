using System.Text.Json;
using System.Text.Json.Nodes;
using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports;

/// <summary>
/// The results.json of Carlo.jl: an array with a task for each point. It is strict JSON, with null for what is missing.
/// </summary>
internal static class CarloExport
{
    public static void Write(Stream stream, RunAnalysis run)
    {
        using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        json.WriteStartArray();
        foreach (var point in run.Provenance.Sweep.Points)
        {
            TaskOf(run, point).WriteTo(json);
            json.Flush();
        }
        json.WriteEndArray();
    }

    private static JsonObject TaskOf(RunAnalysis run, SweepPoint point)
    {
        var accumulator = run.Accumulate(point);
        var result = run.ResultOf(point, accumulator);
        var jackknife = accumulator.Jackknife;
        var geometry = point.Point.Model.Geometry;
        var binSize = point.Schedule.BinSize;
        var bins = Enumerable.Range(0, point.Replicas).SelectMany(replica => run.Bins(point, replica));
        JsonObject results = [];
        foreach (var observable in Observables.For(point.Point, BinLayout.For(point.Point, point.Schedule)))
        {
            var estimate = result[observable.Name];

            // An error from the scatter between samples says nothing of the correlation between bins.
            var bunching = geometry.HasDisorder ? null : result.Bunchings.GetValueOrDefault(observable.Name);
            double? time = null;

            // An error from the scatter between samples of disorder says nothing of how the bins are correlated.
            if (bunching is not null && result.Samples is null)
                time = AutocorrelationTime(bunching.Error, jackknife.UnbunchedError(observable.Of, bins));
            results[observable.Name] = Result(Value(estimate?.Value), Value(estimate?.Error), time, bunching, binSize);
        }
        foreach (var (name, curve) in result.Curves)
            results[name] = Result(curve, binSize);

        IEnumerable<(string Name, object? Value)> parameters =
        [
            .. ResultTables.PointColumns.Zip(ResultTables.Cells(point.Point)),
            .. Provenance.ScheduleColumns.Zip(Provenance.Cells(point)),
            .. run.Provenance.Facts, ("bins", result.Bins), ("tau_chi", result.TauChi),
            ("flags", string.Join(' ', result.FlagNames)),
            .. ResultTables.LatticeColumns.Zip(ResultTables.LatticeCells(point.Point)), run.Provenance.History,
            .. ResultTables.DilutionColumns.Zip(ResultTables.DilutionCells(geometry)),
            ("samples", geometry.HasDisorder ? result.Samples : null),
        ];
        return new JsonObject
        {
            ["task"] = Provenance.NameOf(point.Point),
            ["parameters"] = new JsonObject(parameters.Select(one => KeyValuePair.Create(one.Name, Value(one.Value)))),
            ["results"] = results,
        };
    }

    // Carlo counts this time in bins, and only knows of correlations between them. It is 0 without any, and never less.
    private static double AutocorrelationTime(double error, double errorIfIndependent)
    {
        var ratio = error / errorIfIndependent;
        return Math.Max(0, (ratio * ratio - 1) / 2);
    }

    private static JsonObject Result(IReadOnlyList<CurvePoint> curve, int binSize)
    {
        JsonArray Column(Func<CurvePoint, double?> cell) => [.. curve.Select(at => Value(cell(at)))];
        var means = Column(at => at.Y.Value);
        var errors = Column(at => at.Y.Error);
        var result = Result(means, errors, autocorrelationTime: null, bunching: null, binSize);
        result["x"] = Column(at => at.X);
        return result;
    }

    private static JsonObject Result(
        JsonNode? mean, JsonNode? error, double? autocorrelationTime, Bunching? bunching, int binSize) => new()
        {
            ["mean"] = mean,
            ["error"] = error,
            ["autocorr_time"] = Value(autocorrelationTime),
            ["rebin_len"] = bunching?.Chosen.BunchLength,
            ["rebin_count"] = bunching?.Chosen.Bunches,
            ["internal_bin_len"] = binSize,
        };

    private static JsonNode? Value(object? cell) => cell switch
    {
        string text => text,
        int number => number,
        long number => number,
        double number when double.IsFinite(number) => number,
        _ => null,
    };
}
