using HardcoreSpins.Analysis;
using Row = System.Collections.Generic.Dictionary<string, object?>;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>The rows of the CSV files as JSON objects, with a key, and with each estimate also as <c>text</c> to read.</summary>
internal static class ResultRows
{
    public static List<Row> Points(IReadOnlyList<PointResult> points) =>
    [
        .. Rows("results", SweepResults.Empty with { Points = points }).Zip(points, (row, result) => new Row(row)
        {
            ["key"] = result.Point.Key,
            ["model"] = result.Point.Model.ToString(),
            ["size"] = result.Point.Size.ToString(),
            ["complete"] = result.IsComplete,
            ["text"] = result.Estimates.ToDictionary(pair => pair.Key, pair => pair.Value.ToString()),
        }),
    ];

    public static List<Row> Models(IReadOnlyList<ModelResult> models) =>
    [
        .. Rows("exponents", SweepResults.Empty with { Models = models }).Zip(models, (row, result) => new Row(row)
        {
            ["key"] = result.Model.Key,
            ["model"] = result.Model.ToString(),
            ["text"] = result.Fits.Values.Where(fit => fit.Estimate is not null)
                .ToDictionary(fit => fit.Name, fit => $"{fit.Estimate}"),
        }),
    ];

    public static List<Row> Fits(IReadOnlyList<Fit> fits) =>
        [.. Rows("fits", SweepResults.Empty with { Fits = fits })
            .Zip(fits, (row, fit) => new Row(row) { ["text"] = fit.Estimate?.ToString(), ["system"] = fit.System?.ToString() })];

    public static List<Row> Transitions(IReadOnlyList<Transition> transitions) =>
    [
        .. Rows("transitions", SweepResults.Empty with { Transitions = transitions }).Zip(transitions, (row, one) => new Row(row)
        {
            ["system"] = one.System.ToString(),
            ["headline"] = one.AngleText,
            ["caveat"] = one.Caveat,
            ["text"] = new { DeltaCOverPi = one.DeltaOverPi?.ToString(), Nu = one.Nu?.ToString(), Eta = one.Eta?.ToString() },
        }),
    ];

    public static List<Row> Rounds(SearchTrail search) =>
    [
        .. Rows(ResultTables.Rounds([search]))
            .Zip(search.Rounds, (row, round) => new Row(row) { ["text"] = round.WithTotalError?.ToString() }),
    ];

    private static IEnumerable<IEnumerable<KeyValuePair<string, object?>>> Rows(string name, SweepResults results) =>
        Rows(ResultTables.Of(results).First(candidate => candidate.Name == name));

    private static IEnumerable<IEnumerable<KeyValuePair<string, object?>>> Rows(Table table) => table.Rows.Select(cells =>
        table.Columns.Zip(cells, (column, cell) => KeyValuePair.Create(
            column, cell is double number && !double.IsFinite(number) ? null : cell)));
}
