using HardcoreSpins.Analysis;
using HardcoreSpins.Transfer;

namespace HardcoreSpins.Reports;

internal static class TransferFigure
{
    /// <summary>ξ(W)/N² of the members of one p′ family, with the paper's straight line for each kind of boundary.</summary>
    public static Figure Of(IEnumerable<(Model Model, Spectrum Spectrum)> spectra)
    {
        var all = spectra.DistinctBy(one => (one.Model, one.Spectrum.Width))
            .OrderBy(one => (one.Model.N, one.Spectrum.Width)).ToArray();
        var models = all.GroupBy(one => one.Model).ToArray();
        List<Series> series =
        [
            .. Selection.Spread(models)
                .Select((model, n) => Series.Data(n, Labels.Of(model.Key, among: []), model.Select(At)) with { IsHollow = true }),
        ];

        var boundaries = all.Where(one => one.Model.ForbidsDefects && one.Spectrum.Width >= TransferFits.PapersSmallestWidth)
            .GroupBy(one => one.Spectrum.IsShifted).OrderBy(boundary => boundary.Key).ToArray();
        foreach (var boundary in boundaries)
        {
            if (TransferFits.OfFamily(boundary).First(fit => fit.Name == TransferFits.EtaLinear).Estimate is not { } etaN2)
                continue;

            // A least-squares line passes through the mean of its data.
            Mark[] marks = [.. boundary.Select(At)];
            var (width, xi) = (marks.Average(mark => mark.X), marks.Average(mark => mark.Y));
            var label = (boundaries.Length == 1 ? "" : boundary.Key ? "odd W: " : "even W: ") + $"ηN² = {etaN2}, biased high";
            var line = Series.Curve(
                label, marks.Min(mark => mark.X), marks.Max(mark => mark.X), w => xi + (w - width) / (Math.PI * etaN2.Value));
            series.Add(line with { Stroke = boundary.Key ? Stroke.Dashed : Stroke.Solid });
        }

        var panel = new Panel(new Axis("ξ(W)/N²"), series);
        return new Figure("transfer", "Correlation length on cylinders", new Axis("W", IsWhole: true), [panel])
        {
            Caption = "From the transfer matrix. A straight line has the slope 1/(πηN²). It is the paper's fit, whose error "
                + "is only the scatter: narrow cylinders make its value too high." + Selection.Remark(models.Length, "models"),
        };
    }

    private static Mark At((Model Model, Spectrum Spectrum) one) =>
        new(one.Spectrum.Width, one.Spectrum.Xi / Math.Pow(one.Model.N!.Value, 2));
}
