namespace HardcoreSpins.Analysis;

/// <summary>The tables of a run directory.</summary>
public static class ResultTables
{
    internal static readonly string[] ModelColumns = ["spins", "sense", "N", "p_prime", "delta_over_pi"];
    internal static readonly string[] PointColumns = [.. ModelColumns, "L", "W"];
    private static readonly string[] CurveTableNames = ["correlation", "clusters", "heights"];

    // The plain chi2_per_dof column is that of η.
    private static readonly string[] OtherModelFits = [.. Exponents.Standard.Skip(1), Observables.EtaHeight];

    /// <summary>Replaces each CSV file in a directory atomically.</summary>
    /// <exception cref="IOException">A file cannot be written. Its old contents stay.</exception>
    public static void Write(string directory, SweepResults results)
    {
        var tables = Of(results);
        foreach (var table in tables)
            AtomicFile.WriteText(PathOf(table.Name), table.WriteCsv);

        // The curves of points that have left the sweep would pass for current ones.
        var ownHeader = string.Join(',', PointColumns);
        foreach (var stale in CurveTableNames.Except(tables.Select(table => table.Name)).Select(PathOf).Where(File.Exists))
        {
            if (File.ReadLines(stale).FirstOrDefault()?.StartsWith(ownHeader, StringComparison.Ordinal) == true)
                File.Delete(stale);
        }

        string PathOf(string table) => Path.Combine(directory, table + ".csv");
    }

    public static IReadOnlyList<Table> Of(SweepResults results) =>
        [Points(results), Models(results), Of("fits", results.Fits), .. CurveTables.Of(results)];

    internal static object?[] Cells(Model model) =>
        [model.IsClock ? "clock" : "xy", model.SenseName, model.N, model.PPrime, model.DeltaOverPi];

    internal static object?[] Cells(Point point) => [.. Cells(point.Model), point.Size.Length, point.Size.Width];

    internal static object?[] Cells(Estimate? estimate) => [estimate?.Value, estimate?.Error];

    internal static IEnumerable<string> WithErrors(params IEnumerable<string> names) =>
        names.SelectMany(name => new[] { name, name + "_err" });

    private static Table Points(SweepResults results) => new(
        "results",
        [.. PointColumns, "bins", .. WithErrors(Observables.All), "tau_chi", "flags"],
        results.Points.Select(result => (object?[])
        [
            .. Cells(result.Point), result.Bins, .. Observables.All.SelectMany(name => Cells(result[name])),
            result.TauChi, string.Join(' ', result.FlagNames),
        ]));

    private static Table Models(SweepResults results) => new(
        "exponents",
        [
            .. ModelColumns, .. WithErrors(Exponents.Standard), "chi2_per_dof", "phase",
            .. WithErrors(Exponents.Further), "surface", .. OtherModelFits.Select(name => name + "_chi2_per_dof"), "note",
        ],
        results.Models.Select(result => (object?[])
        [
            .. Cells(result.Model), .. Exponents.Standard.SelectMany(name => Cells(result[name])),
            result.Chi2PerDof, result.PhaseName, .. Exponents.Further.SelectMany(name => Cells(result[name])), result.Surface,
            .. OtherModelFits.Select(name => result.Fits.GetValueOrDefault(name)?.Chi2PerDof), result.Note,
        ]));

    internal static Table Of(string name, IEnumerable<Fit> fits) => new(
        name,
        ["name", "value", "err", "systematic_err", "chi2_per_dof", "points", "note"],
        fits.Select(fit => (object?[])
        [
            fit.Name, .. Cells(fit.Estimate), fit.SystematicError, fit.Chi2PerDof,
            fit.Estimate is null ? null : fit.Count, fit.Note,
        ]));
}
