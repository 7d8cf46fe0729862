using HardcoreSpins.Analysis;
using Row = System.Collections.Generic.Dictionary<string, object?>;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>The rows of the CSV files as JSON objects, with a key, and with each estimate also as <c>text</c> to read.</summary>
internal static class ResultRows
{
    public static List<Row> Points(IReadOnlyList<PointResult> points)
    {
        var rows = RowsOf("results", SweepResults.Empty with { Points = points });
        foreach (var (row, result) in rows.Zip(points))
        {
            row["key"] = result.Point.Key;
            row["model"] = result.Point.Model.ToString();
            row["size"] = result.Point.Size.ToString();
            row["complete"] = result.IsComplete;
            row["text"] = result.Estimates.ToDictionary(pair => pair.Key, pair => pair.Value.ToString());
        }
        return rows;
    }

    public static List<Row> Models(IReadOnlyList<ModelResult> models)
    {
        var rows = RowsOf("exponents", SweepResults.Empty with { Models = models });
        foreach (var (row, result) in rows.Zip(models))
        {
            var successfulFits = result.Fits.Values.Where(fit => fit.Estimate is not null);
            row["key"] = result.Model.Key;
            row["model"] = result.Model.ToString();
            row["text"] = successfulFits.ToDictionary(fit => fit.Name, fit => $"{fit.Estimate}");
        }
        return rows;
    }

    public static List<Row> Fits(IReadOnlyList<Fit> fits)
    {
        var rows = RowsOf("fits", SweepResults.Empty with { Fits = fits });
        foreach (var (row, fit) in rows.Zip(fits))
        {
            row["text"] = fit.Estimate?.ToString();
            row["system"] = fit.System?.ToString();
        }
        return rows;
    }

    public static List<Row> Transitions(IReadOnlyList<Transition> transitions)
    {
        var rows = RowsOf("transitions", SweepResults.Empty with { Transitions = transitions });
        foreach (var (row, transition) in rows.Zip(transitions))
        {
            row["system"] = transition.System.ToString();
            row["headline"] = transition.AngleText;
            row["caveat"] = transition.Caveat;
            row["text"] = new
            {
                DeltaCOverPi = transition.DeltaOverPi?.ToString(),
                Nu = transition.Nu?.ToString(),
                Eta = transition.Eta?.ToString(),
            };
        }
        return rows;
    }

    public static List<Row> Rounds(SearchTrail search)
    {
        var rows = RowsOf(ResultTables.Rounds([search]));
        foreach (var (row, round) in rows.Zip(search.Rounds))
            row["text"] = round.WithTotalError?.ToString();
        return rows;
    }

    private static List<Row> RowsOf(string tableName, SweepResults results) =>
        RowsOf(ResultTables.Of(results).First(table => table.Name == tableName));

    private static List<Row> RowsOf(Table table) =>
        [.. table.Rows.Select(cells => table.Columns.Zip(cells.Select(AsJsonValue)).ToDictionary())];

    // JSON has no NaN and no infinity.
    private static object? AsJsonValue(object? cell) => cell is double number && !double.IsFinite(number) ? null : cell;
}
