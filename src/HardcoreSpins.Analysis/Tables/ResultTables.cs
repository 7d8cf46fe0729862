namespace HardcoreSpins.Analysis;

/// <summary>The tables of a run directory.</summary>
public static class ResultTables
{
    internal static readonly string[] ModelColumns = ["spins", "sense", "N", "p_prime", "delta_over_pi"];
    internal static readonly string[] PointColumns = [.. ModelColumns, "L", "W"];

    /// <summary>Replaces each CSV file in a directory atomically.</summary>
    /// <exception cref="IOException">A file cannot be written. Its old contents stay.</exception>
    public static void Write(string directory, SweepResults results)
    {
        foreach (var table in Of(results))
            AtomicFile.WriteText(Path.Combine(directory, table.Name + ".csv"), table.WriteCsv);
    }

    public static IReadOnlyList<Table> Of(SweepResults results) =>
        [Points(results), Models(results), Fits(results), .. CurveTables.Of(results)];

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
        [.. ModelColumns, .. WithErrors(Exponents.Standard), "chi2_per_dof", "phase", .. WithErrors(Exponents.Further), "surface", "note"],
        results.Models.Select(result => (object?[])
        [
            .. Cells(result.Model), .. Exponents.Standard.SelectMany(name => Cells(result[name])), result.Chi2PerDof, result.PhaseName,
            .. Exponents.Further.SelectMany(name => Cells(result[name])), result.Surface, result.Note,
        ]));

    private static Table Fits(SweepResults results) => new(
        "fits",
        ["name", "value", "err", "systematic_err", "chi2_per_dof", "points", "note"],
        results.Fits.Select(fit => (object?[])
            [fit.Name, .. Cells(fit.Estimate), fit.SystematicError, fit.Chi2PerDof, fit.Estimate is null ? null : fit.Count, fit.Note]));
}
