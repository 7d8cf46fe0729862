using HardcoreSpins.Analysis;
using Cylinder = (HardcoreSpins.Model Model, HardcoreSpins.Transfer.Spectrum Spectrum);

namespace HardcoreSpins.Reports;

/// <summary>ξ(W)/N² of the members of one p′ family, with the paper's straight line for each kind of boundary.</summary>
internal static class TransferFigure
{
    public static Figure Of(IEnumerable<Cylinder> spectra)
    {
        var cylinders = spectra.DistinctBy(cylinder => (cylinder.Model, cylinder.Spectrum.Width))
            .OrderBy(cylinder => (cylinder.Model.N, cylinder.Spectrum.Width)).ToArray();
        var models = cylinders.GroupBy(cylinder => cylinder.Model).ToArray();
        Series[] series = [.. Selection.EvenlyChosen(models).Select(SeriesOf), .. PapersLines(cylinders)];

        var panel = new Panel(new Axis("ξ(W)/N²"), series);
        return new Figure("transfer", "Correlation length on cylinders", new Axis("W", IsWhole: true), [panel])
        {
            Caption = "From the transfer matrix. A straight line has the slope 1/(πηN²). It is the paper's fit, whose error "
                + "is only the scatter: narrow cylinders make its value too high." + Captions.Omission(models.Length, "models"),
        };
    }

    private static Series SeriesOf(IGrouping<Model, Cylinder> model, int style) =>
        Series.Data(style, Labels.Of(model.Key, among: []), model.Select(MarkOf)) with { IsHollow = true };

    private static Mark MarkOf(Cylinder cylinder) =>
        new(cylinder.Spectrum.Width, cylinder.Spectrum.Xi / Math.Pow(cylinder.Model.N!.Value, 2));

    /// <summary>One line for the cylinders with a plain boundary, and one for those with a shifted one, whose W is odd.</summary>
    private static IEnumerable<Series> PapersLines(Cylinder[] cylinders)
    {
        var boundaries = cylinders
            .Where(cylinder => cylinder.Model.ForbidsDefects && cylinder.Spectrum.Width >= TransferFits.PapersSmallestWidth)
            .GroupBy(cylinder => cylinder.Spectrum.IsShifted).OrderBy(boundary => boundary.Key).ToArray();
        foreach (var boundary in boundaries)
        {
            var fit = TransferFits.OfFamily(boundary).First(candidate => candidate.Name == TransferFits.EtaLinear);
            if (fit.Estimate is not { } etaN2)
                continue;

            var isShifted = boundary.Key;
            var label = $"ηN² = {etaN2}, biased high";
            if (boundaries.Length > 1)
                label = $"{(isShifted ? "odd" : "even")} W: {label}";
            var line = LineThrough([.. boundary.Select(MarkOf)], label, etaN2.Value);
            yield return line with { Stroke = isShifted ? Stroke.Dashed : Stroke.Solid };
        }
    }

    // A least-squares line passes through the mean of its data.
    private static Series LineThrough(Mark[] marks, string label, double etaN2)
    {
        var meanWidth = marks.Average(mark => mark.X);
        var meanXi = marks.Average(mark => mark.Y);
        return Series.Curve(label, marks.Min(mark => mark.X), marks.Max(mark => mark.X), XiAt);

        double XiAt(double width) => meanXi + (width - meanWidth) / (Math.PI * etaN2);
    }
}
