using System.Globalization;
using System.Numerics;
using HardcoreSpins.Analysis;
using HardcoreSpins.Transfer;

namespace HardcoreSpins.Cli;

/// <summary>The results as plain aligned tables.</summary>
internal static class TransferText
{
    public static string Of(TransferResults results)
    {
        var squared = Math.Pow(results.Model.N!.Value, 2);
        List<string> parts =
        [
            $"{results.Model}\n",
            Table(["W", "Λ1", "Λ2", "sector", "ξ", "η", "entropy", "boundary"], results.Widths.Select(width => Row(width.Spectrum))),
            Table(["fit", "value", "×N²", ""], results.Fits.Select(fit => new[]
            {
                fit.Name, $"{fit.Estimate}", fit.Name.StartsWith(TransferFits.Eta, StringComparison.Ordinal) ? $"{fit.Estimate?.Scaled(squared)}" : "", fit.Note,
            })),
        ];
        if (results.Widths is [{ Torus: { } first }, ..])
        {
            parts.Add(Table(["W", "configurations"], results.Widths.Select(one => new[] { $"{one.Spectrum.Width}", $"{one.Torus!.Configurations}" })));
            parts.Add(Table(
                ["r", .. results.Widths.Select(one => $"G(r), W = {one.Spectrum.Width}")],
                first.Correlation.Select((_, r) => (string[])[$"{r}", .. results.Widths.Select(one => Number(one.Torus!.Correlation[r]))])));
        }

        if (results.Family.Count > 0)
        {
            parts.Add(Table(["W", "N", "defects", "Λ1", "the family's", "ξ/N²"], results.Family.Select(Row)));
            parts.Add(Table(["family fit", "ηN²", ""], results.FamilyFits.Select(fit => new[] { fit.Name, $"{fit.Estimate}", fit.Note })));
        }

        return string.Join('\n', parts);
    }

    private static string[] Row(Spectrum spectrum) =>
    [
        $"{spectrum.Width}", Number(spectrum.Lambda1), Number(spectrum.Lambda2),
        spectrum.Lambda2Sector is (var charge, 0) ? $"charge {charge}" : $"winding {spectrum.Lambda2Sector.Winding}",
        Number(spectrum.Xi), Number(spectrum.Eta), Number(spectrum.Entropy), spectrum.IsShifted ? "shifted" : "periodic",
    ];

    private static string[] Row(MemberResult member) =>
    [
        $"{member.Spectrum.Width}", $"{member.Model.N}", member.Model.ForbidsDefects ? "forbidden" : "allowed", Number(member.Lambda1),
        member.IsShared ? "yes" : "no", Number(member.Spectrum.Xi / Math.Pow(member.Model.N!.Value, 2)),
    ];

    private static string Number(Complex value) => Number(value.Real) + (value.Imaginary == 0 ? "" : $" ± {Number(value.Imaginary)}i");

    private static string Number(double value) => double.IsFinite(value) ? value.ToString("g11", CultureInfo.InvariantCulture) : "∞";

    private static string Table(string[] header, IEnumerable<string[]> body)
    {
        string[][] rows = [header, .. body];
        int[] widths = [.. header.Select((_, column) => rows.Max(row => row[column].Length))];
        return string.Concat(rows.Select(row => string.Join("  ", row.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd() + "\n"));
    }
}
