using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>report.html and figures/*.svg. Each file is replaced atomically.</summary>
internal static class ReportFiles
{
    public const string PageName = "report.html";
    public const string FiguresFolder = "figures";

    /// <summary>Tables without each chain's first bins say so in a last column, or they would pass for the run's own.</summary>
    public static void WriteTables(string directory, SweepResults results, Provenance provenance)
    {
        var tables = ResultTables.Of(results);
        ResultTables.Write(directory, provenance.DroppedBins > 0 ? [.. tables.Select(Marked)] : tables);

        Table Marked(Table table) => table with
        {
            Columns = [.. table.Columns, Provenance.DroppedBinsName],
            Rows = table.Rows.Select(row => (object?[])[.. row, provenance.DroppedBins]),
        };
    }

    public static void Write(string directory, SweepResults results, Provenance provenance, bool isComplete)
    {
        var figures = SweepFigures.Of(results);
        var folder = Directory.CreateDirectory(Path.Combine(directory, FiguresFolder));
        foreach (var figure in figures)
            WriteFigure(Path.Combine(folder.FullName, figure.Name + ".svg"), figure, $"{provenance}\n{provenance.FitSettings}");

        // A figure that these results no longer support would pass for a current one. The user's own files stay.
        foreach (var file in folder.GetFiles("*.svg"))
        {
            if (Path.GetFileNameWithoutExtension(file.Name) is var name && SweepFigures.IsName(name)
                && figures.All(figure => figure.Name != name))
                file.Delete();
        }

        AtomicFile.WriteText(
            Path.Combine(directory, PageName), writer => ReportPage.Write(writer, results, figures, provenance, isComplete));
    }

    public static void WriteFigure(string path, Figure figure, string origin) =>
        AtomicFile.WriteText(path, writer => writer.Write(SvgDrawing.Of(figure, origin)));
}
