using System.Text;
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

    private const string Svg = ".svg";
    private const string Pdf = ".pdf";

    public static IReadOnlyList<string> FigureExtensions { get; } = [Svg, Pdf];

    /// <summary>
    /// Where bins were dropped or runs pooled, each table says so in its last columns, or it would pass for the run's own.
    /// </summary>
    public static void WriteTables(string directory, SweepResults results, Provenance provenance)
    {
        List<(string Name, object Value)> extraColumns = [];
        if (provenance.DroppedBins > 0)
            extraColumns.Add((Provenance.DroppedBinsName, provenance.DroppedBins));
        if (provenance.IsPooled)
            extraColumns.Add(("seeds", string.Join(' ', provenance.Seeds)));
        ResultTables.Write(directory, [.. ResultTables.Of(results).Select(WithExtraColumns)]);

        Table WithExtraColumns(Table table) => table with
        {
            Columns = [.. table.Columns, .. extraColumns.Select(column => column.Name)],
            Rows = table.Rows.Select(row => (object?[])[.. row, .. extraColumns.Select(column => column.Value)]),
        };
    }

    /// <summary>Writes the figures and report.html.</summary>
    /// <param name="format">Written besides SVG.</param>
    public static void Write(
        string directory, SweepResults results, Provenance provenance, bool isComplete, FigureFormat format = FigureFormat.Svg)
    {
        var figures = SweepFigures.Of(results);
        var folder = Directory.CreateDirectory(Path.Combine(directory, FiguresFolder));
        foreach (var figure in figures)
        {
            // An old PDF would pass for a current one, so one that is there is drawn again.
            var stem = Path.Combine(folder.FullName, figure.Name);
            var needsPdf = format == FigureFormat.Pdf || File.Exists(stem + Pdf);
            string[] paths = needsPdf ? [stem + Svg, stem + Pdf] : [stem + Svg];
            WriteFigure(figure, $"{provenance}\n{provenance.FitSettings}", paths);
        }
        DeleteOutdatedFigures(folder, figures);

        AtomicFile.WriteText(
            Path.Combine(directory, PageName), writer => ReportPage.Write(writer, results, figures, provenance, isComplete));
    }

    /// <param name="origin">What produced the data, kept in the file's description.</param>
    /// <param name="paths">Each gets the format that its extension names.</param>
    public static void WriteFigure(Figure figure, string origin, params string[] paths) =>
        WritePicture(Layout.Of(figure), figure.Title, $"{figure.Caption} {origin}".Trim(), paths);

    /// <param name="paths">Each gets the format that its extension names.</param>
    public static void WritePicture(Picture picture, string title, string description, params string[] paths)
    {
        title = SvgDrawing.ValidInXml(title);
        description = SvgDrawing.ValidInXml(description);
        foreach (var path in paths)
        {
            var bytes = path.EndsWith(Pdf, StringComparison.OrdinalIgnoreCase)
                ? PdfDrawing.Of(picture, title, description)
                : Encoding.UTF8.GetBytes(SvgDrawing.Of(picture, title, description));
            AtomicFile.Write(path, stream => stream.Write(bytes));
        }
    }

    /// <summary>Deletes the figures that the results no longer support. The user's own files stay.</summary>
    private static void DeleteOutdatedFigures(DirectoryInfo folder, IReadOnlyList<Figure> current)
    {
        foreach (var file in folder.GetFiles().Where(file => FigureExtensions.Contains(file.Extension)))
        {
            var name = Path.GetFileNameWithoutExtension(file.Name);
            var isCurrent = current.Any(figure => figure.Name == name);
            if (!isCurrent && FigureNames.IsOwn(name))
                file.Delete();
        }
    }
}
