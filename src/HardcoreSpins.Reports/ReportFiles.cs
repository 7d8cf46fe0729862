using System.Text;
using System.Xml;
using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

internal enum FigureFormat
{
    Svg,
    Pdf,
}

/// <summary>The tables, report.html and the figures. Each file is replaced atomically.</summary>
internal static class ReportFiles
{
    public const string PageName = "report.html";
    public const string FiguresFolder = "figures";

    private const string Svg = ".svg", Pdf = ".pdf";

    public static IReadOnlyList<string> FigureExtensions { get; } = [Svg, Pdf];

    /// <summary>Tables of other bins than one run's own say so in last columns, or they would pass for that run's.</summary>
    public static void WriteTables(string directory, SweepResults results, Provenance provenance)
    {
        List<(string Name, object Value)> marks = [];
        if (provenance.DroppedBins > 0)
            marks.Add((Provenance.DroppedBinsName, provenance.DroppedBins));
        if (provenance.IsPooled)
            marks.Add(("seeds", string.Join(' ', provenance.Seeds)));
        ResultTables.Write(directory, [.. ResultTables.Of(results).Select(Marked)]);

        Table Marked(Table table) => table with
        {
            Columns = [.. table.Columns, .. marks.Select(mark => mark.Name)],
            Rows = table.Rows.Select(row => (object?[])[.. row, .. marks.Select(mark => mark.Value)]),
        };
    }

    /// <param name="format">Written besides SVG.</param>
    public static void Write(
        string directory, SweepResults results, Provenance provenance, bool isComplete, FigureFormat format = FigureFormat.Svg)
    {
        var figures = SweepFigures.Of(results);
        var folder = Directory.CreateDirectory(Path.Combine(directory, FiguresFolder));

        // An old file would pass for a current one. So a PDF that is there is drawn again, and a figure that these results
        // no longer support is removed. The user's own files stay.
        foreach (var figure in figures)
        {
            var stem = Path.Combine(folder.FullName, figure.Name);
            string[] paths = format == FigureFormat.Pdf || File.Exists(stem + Pdf) ? [stem + Svg, stem + Pdf] : [stem + Svg];
            WriteFigure(figure, $"{provenance}\n{provenance.FitSettings}", paths);
        }
        foreach (var file in folder.GetFiles().Where(file => FigureExtensions.Contains(file.Extension)))
        {
            if (Path.GetFileNameWithoutExtension(file.Name) is var name && figures.All(figure => figure.Name != name)
                && SweepFigures.IsName(name))
                file.Delete();
        }

        AtomicFile.WriteText(
            Path.Combine(directory, PageName), writer => ReportPage.Write(writer, results, figures, provenance, isComplete));
    }

    /// <param name="origin">What produced the data, kept in the file's description.</param>
    /// <param name="paths">Each gets the format that its extension names.</param>
    public static void WriteFigure(Figure figure, string origin, params string[] paths)
    {
        var (picture, title, description) = (Layout.Of(figure), Legal(figure.Title), Legal($"{figure.Caption} {origin}".Trim()));
        foreach (var path in paths)
        {
            var bytes = path.EndsWith(Pdf, StringComparison.OrdinalIgnoreCase)
                ? PdfDrawing.Of(picture, title, description)
                : Encoding.UTF8.GetBytes(SvgDrawing.Of(picture, title, description));
            AtomicFile.Write(path, stream => stream.Write(bytes));
        }
    }

    // XML has no way to write most control characters.
    private static string Legal(string text) =>
        string.Concat(text.EnumerateRunes()
            .Select(rune => rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? "\uFFFD" : rune.ToString()));
}
