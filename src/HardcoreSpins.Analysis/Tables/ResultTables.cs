namespace HardcoreSpins.Analysis;

/// <summary>The tables of a run directory.</summary>
public static class ResultTables
{
    internal static readonly string[] ModelColumns = ["spins", "sense", "N", "p_prime", "delta_over_pi"];
    internal static readonly string[] PointColumns = [.. ModelColumns, "L", "W"];

    /// <summary>The rest of a point's parameters. They follow a table's older columns, whose places scripts rely on.</summary>
    internal static readonly string[] LatticeColumns = ["lattice", "components", "sites", "H"];

    /// <summary>They follow all columns that a table had before lattices could be diluted.</summary>
    internal static readonly string[] DilutionColumns = ["site_dilution", "bond_dilution"];

    // The observables that end a row of the results stand on both sides of those, so that a new one moves no column.
    private static readonly string[] BeforeDilution =
        [.. Observables.Trailing.TakeWhile(name => name != Observables.LargestHull), Observables.LargestHull];
    private static readonly string[] AfterDilution = [.. Observables.Trailing.Skip(BeforeDilution.Length)];

    private const string RoundsName = "rounds";
    private static readonly string[] RoundColumns =
    [
        "lattice", "components", "round", "choice", "points", "bins", "delta_c_over_pi", "delta_c_over_pi_err", "systematic_err",
        "note",
    ];

    // The plain chi2_per_dof column is that of η.
    private static readonly string[] OtherModelFits = [.. Exponents.Standard.Skip(1), Observables.EtaHeight];

    /// <summary>Of all the tables that a run may have.</summary>
    internal static IEnumerable<string> FileNames => Of(SweepResults.Empty).Select(table => table.Name)
        .Union(CurveTables.Names)
        .Append(RoundsName)
        .Select(name => name + ".csv");

    /// <summary>Replaces each CSV file in a directory atomically.</summary>
    /// <exception cref="IOException">A file cannot be written. Its old contents stay.</exception>
    public static void Write(string directory, SweepResults results) => Write(directory, Of(results));

    internal static void Write(string directory, IReadOnlyList<Table> tables)
    {
        foreach (var table in tables)
            AtomicFile.WriteText(PathOf(table.Name), table.WriteCsv);

        // The tables of points or searches that have left the sweep would pass for current ones.
        foreach (var name in CurveTables.Names.Append(RoundsName).Except(tables.Select(table => table.Name)))
        {
            // A file of that name with other columns is the user's own.
            var path = PathOf(name);
            var ownHeader = string.Join(',', name == RoundsName ? RoundColumns : PointColumns);
            var header = File.Exists(path) ? File.ReadLines(path).FirstOrDefault() : null;
            if (header is not null && header.StartsWith(ownHeader, StringComparison.Ordinal))
                File.Delete(path);
        }

        string PathOf(string table) => Path.Combine(directory, table + ".csv");
    }

    public static IReadOnlyList<Table> Of(SweepResults results)
    {
        List<Table> tables =
            [Points(results), Models(results), Of("fits", results.Fits), .. CurveTables.Of(results), Transitions(results)];
        if (results.Searches.Any(search => search.Rounds.Count > 0))
            tables.Add(Rounds(results.Searches));
        return [.. tables];
    }

    internal static Table Rounds(IEnumerable<SearchTrail> searches) => new(
        RoundsName,
        [.. RoundColumns, .. DilutionColumns],
        searches.SelectMany(search => search.Rounds.Select(round => (object?[])
        [
            search.Goal.System.Geometry.Name, search.Goal.System.Components, round.Number, round.Choice, round.Points.Count,
            round.Bins, .. Cells(round.DeltaOverPi), round.SystematicError, round.Note,
            .. DilutionCells(search.Goal.System.Geometry),
        ])));

    internal static object?[] Cells(Model model) =>
        [model.SpinsName, model.SenseName, model.N, model.PPrime, model.DeltaOverPi];

    internal static object?[] Cells(Point point) => [.. Cells(point.Model), point.Size.Length, point.Size.Width];

    internal static object?[] LatticeCells(Point point) =>
        [point.Model.Geometry.Name, point.Model.Components, point.Sites, point.Size.Dimensions == 3 ? point.Size.Height : null];

    internal static object?[] DilutionCells(Geometry? geometry) => [geometry?.SiteDilution, geometry?.BondDilution];

    internal static object?[] Cells(Estimate? estimate) => [estimate?.Value, estimate?.Error];

    internal static IEnumerable<string> WithErrors(params IEnumerable<string> names) =>
        names.SelectMany(name => new[] { name, name + "_err" });

    private static Table Points(SweepResults results) => new(
        "results",
        [
            .. PointColumns, "bins", .. WithErrors(Observables.Leading), "tau_chi", "flags",
            .. LatticeColumns, "rare", .. WithErrors(BeforeDilution), .. DilutionColumns, "samples",
            .. WithErrors(AfterDilution),
        ],
        results.Points.Select(result => (object?[])
        [
            .. Cells(result.Point), result.Bins, .. Observables.Leading.SelectMany(name => Cells(result[name])),
            result.TauChi, string.Join(' ', result.FlagNames), .. LatticeCells(result.Point),
            string.Join(' ', result.RareObservables), .. BeforeDilution.SelectMany(name => Cells(result[name])),
            .. DilutionCells(result.Point.Model.Geometry), result.Samples,
            .. AfterDilution.SelectMany(name => Cells(result[name])),
        ]));

    private static Table Models(SweepResults results) => new(
        "exponents",
        [
            .. ModelColumns, .. WithErrors(Exponents.Standard), "chi2_per_dof", "phase",
            .. WithErrors(Exponents.Further), "surface", .. OtherModelFits.Select(name => name + "_chi2_per_dof"), "note",
            "lattice", "components", "flags", "bias",
            .. Exponents.Trailing.SelectMany(name => WithErrors(name).Append(name + "_chi2_per_dof")), .. DilutionColumns,
        ],
        results.Models.Select(result => (object?[])
        [
            .. Cells(result.Model), .. Exponents.Standard.SelectMany(name => Cells(result[name])),
            result.Chi2PerDof, result.PhaseName, .. Exponents.Further.SelectMany(name => Cells(result[name])), result.Surface,
            .. OtherModelFits.Select(name => result.Fits.GetValueOrDefault(name)?.Chi2PerDof), result.Note,
            result.Model.Geometry.Name, result.Model.Components, string.Join(' ', result.FlagNames), result.Bias,
            .. Exponents.Trailing.Select(result.Fits.GetValueOrDefault)
                .SelectMany(fit => Cells(fit?.WithTotalError).Append(fit?.Chi2PerDof)),
            .. DilutionCells(result.Model.Geometry),
        ]));

    private static Table Transitions(SweepResults results) => new(
        "transitions",
        [
            "lattice", "components", "sense", "kind", .. WithErrors("delta_c_over_pi"), "systematic_err",
            .. WithErrors("nu", "eta"), "chi2_per_dof", "method", "note", .. DilutionColumns,
        ],
        results.Transitions.Select(row => (object?[])
        [
            row.System.Geometry.Name, row.System.Components, row.System.SenseName, row.KindName, .. Cells(row.DeltaOverPi),
            row.SystematicError, .. Cells(row.Nu), .. Cells(row.Eta), row.Chi2PerDof, row.Method, row.Note,
            .. DilutionCells(row.System.Geometry),
        ]));

    internal static Table Of(string name, IEnumerable<Fit> fits) => new(
        name,
        [
            "name", "value", "err", "systematic_err", "chi2_per_dof", "points", "note", "lattice", "components", "flags", "bias",
            .. DilutionColumns,
        ],
        fits.Select(fit => (object?[])
        [
            fit.Name, .. Cells(fit.Estimate), fit.SystematicError, fit.Chi2PerDof,
            fit.Estimate is null ? null : fit.Count, fit.Note,
            fit.System?.Geometry.Name, fit.System?.Components, string.Join(' ', fit.FlagNames), fit.Bias,
            .. DilutionCells(fit.System?.Geometry),
        ]));
}
