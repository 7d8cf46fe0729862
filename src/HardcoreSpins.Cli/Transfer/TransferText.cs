using System.Globalization;
using System.Numerics;
using HardcoreSpins.Analysis;
using HardcoreSpins.Transfer;

namespace HardcoreSpins.Cli;

/// <summary>The results as plain aligned tables.</summary>
internal static class TransferText
{
    public static string Of(TransferResults results) =>
        string.Join('\n', [$"{results.Model}\n", .. Cylinders(results), .. Tori(results.Widths), .. Family(results)]);

    private static string[] Cylinders(TransferResults results) =>
    [
        Table(["W", "Λ1", "Λ2", "sector", "ξ", "η", "entropy", "boundary"], results.Widths.Select(one => Row(one.Spectrum))),
        Table(["fit", "value", "×N²", ""], results.Fits.Select(fit => Row(fit, results.Model))),
    ];

    private static string[] Tori(IReadOnlyList<WidthResult> widths)
    {
        if (widths is not [{ Torus: { } first }, ..])
            return [];
        var counts = widths.Select(one => new[] { $"{one.Spectrum.Width}", $"{one.Torus!.Configurations}" });
        string[] AtDistance(int r) => [$"{r}", .. widths.Select(one => Number(one.Torus!.Correlation[r]))];
        var distances = Enumerable.Range(0, first.Correlation.Count).Select(AtDistance);
        return
        [
            Table(["W", "configurations"], counts),
            Table(["r", .. widths.Select(one => $"G(r), W = {one.Spectrum.Width}")], distances),
        ];
    }

    private static string[] Family(TransferResults results)
    {
        if (results.Family.Count == 0)
            return [];
        return
        [
            Table(["W", "N", "vortices", "Λ1", "shared", "ξ/N²"], results.Family.Select(Row)),
            Table(["family fit", "ηN²", ""], results.FamilyFits.Select(fit => new[] { fit.Name, $"{fit.Estimate}", fit.Note })),
        ];
    }

    private static string[] Row(Fit fit, Model model)
    {
        var isEta = fit.Name.StartsWith(TransferFits.Eta, StringComparison.Ordinal);
        return [fit.Name, $"{fit.Estimate}", isEta ? $"{fit.Estimate?.Scaled(Math.Pow(model.N!.Value, 2))}" : "", fit.Note];
    }

    private static string[] Row(Spectrum spectrum) =>
    [
        $"{spectrum.Width}", Number(spectrum.Lambda1), Number(spectrum.Lambda2),
        Name(spectrum.Lambda2Sector),
        Number(spectrum.Xi), Number(spectrum.Eta), Number(spectrum.Entropy), spectrum.IsShifted ? "shifted" : "periodic",
    ];

    private static string[] Row(MemberResult member) =>
    [
        $"{member.Spectrum.Width}", $"{member.Model.N}", member.Model.ForbidsDefects ? "forbidden" : "allowed",
        Number(member.Lambda1), member.IsShared ? "yes" : "no", Number(member.Spectrum.Xi / Math.Pow(member.Model.N!.Value, 2)),
    ];

    private static string Name(Sector sector) => sector.Winding == 0 ? $"charge {sector.Charge}" : $"winding {sector.Winding}";

    private static string Number(Complex value) =>
        Number(value.Real) + (value.Imaginary == 0 ? "" : $" ± {Number(value.Imaginary)}i");

    private static string Number(double value) =>
        double.IsFinite(value) ? value.ToString("g11", CultureInfo.InvariantCulture) : "∞";

    /// <param name="header">An empty heading marks a column of notes.</param>
    private static string Table(string[] header, IEnumerable<string[]> body)
    {
        var table = new TextTable<string[]>([.. body]);
        foreach (var (column, heading) in header.Index())
            table = heading == "" ? table.WithNote(heading, row => row[column]) : table.With(heading, row => row[column]);
        return string.Concat(table.Lines().Select(line => line + "\n"));
    }
}
