using HardcoreSpins.Analysis;
using static System.Net.WebUtility;

namespace HardcoreSpins.Reports;

/// <summary>The report as one HTML file that needs no network. All text that a user wrote goes through HtmlEncode.</summary>
internal static class ReportPage
{
    public static void Write(
        TextWriter page, SweepResults results, IReadOnlyList<Figure> figures, Provenance provenance, bool isComplete)
    {
        var tables = ResultTables.Of(results).ToDictionary(table => table.Name);
        WriteHead(page, results, provenance, isComplete);

        page.WriteLine("<h2 id=\"section-transitions\">Transitions</h2>");
        page.WriteLine("<p>The best estimate that the data support. The errors of nu and eta include the systematic one.</p>");
        HtmlTable.Write(page, tables["transitions"]);
        page.WriteLine("<h2 id=\"section-fits\">Fits</h2>");
        page.WriteLine("<p>Brackets hold the statistical error of the last two digits. Angles are in units of π.</p>");
        HtmlTable.Write(page, tables["fits"]);
        foreach (var fit in results.Fits.Where(fit => fit.Variations.Count > 0))
        {
            page.WriteLine($"<h3>The refits behind the systematic error of {fit.Name}: {fit.System}</h3>");
            HtmlTable.Write(page, ResultTables.Of("variations", fit.Variations));
        }
        page.WriteLine("<h2 id=\"section-exponents\">Exponents</h2>");
        HtmlTable.Write(page, tables["exponents"]);
        WriteFigures(page, figures);
        page.WriteLine("<h2 id=\"section-points\">Points</h2>");
        HtmlTable.Write(page, tables["results"]);
        WriteSettings(page, provenance);

        if (figures.Count > 0)
        {
            page.WriteLine($"<script>{Text(PlotlyDrawing.OpenLicences())}\n{Text(PlotlyDrawing.OpenScript())}</script>");
            page.WriteLine($"<script>{Resource("report.js")}</script>");
        }
        page.WriteLine("</body>\n</html>");
    }

    private static void WriteHead(TextWriter page, SweepResults results, Provenance provenance, bool isComplete)
    {
        var name = HtmlEncode(provenance.Sweep.Name);
        page.WriteLine($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
              content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:">
            <title>{name}: HardcoreSpins report</title>
            <style>{Resource("report.css")}</style>
            </head>
            <body>
            <h1>{name}</h1>
            <p>{HtmlEncode(provenance.ToString())}
            Models: {results.Models.Count}. Points: {results.Points.Count}. Bins: {results.Points.Sum(point => point.Bins)}.</p>
            <nav><a href="#section-transitions">Transitions</a> <a href="#section-fits">Fits</a>
            <a href="#section-exponents">Exponents</a> <a href="#section-figures">Figures</a>
            <a href="#section-points">Points</a> <a href="#section-settings">Settings</a></nav>
            """);
        if (!isComplete)
            page.WriteLine("<p class=\"warning\">The run is not complete, so these numbers will change.</p>");
        var flags = results.Points.SelectMany(point => point.FlagNames).CountBy(flag => flag)
            .Select(flag => $"{flag.Key} ({flag.Value})");
        if (string.Join(", ", flags) is not "" and var list)
            page.WriteLine($"<p class=\"warning\">Some <a href=\"#section-points\">points</a> are flagged: {list}.</p>");
    }

    private static void WriteFigures(TextWriter page, IReadOnlyList<Figure> figures)
    {
        page.WriteLine("<h2 id=\"section-figures\">Figures</h2>");
        page.WriteLine(figures.Count == 0
            ? "<p>There are no data for a figure yet.</p>"
            : "<p>Drag to zoom, and double-click to go back. Each figure is also an SVG file in <code>figures</code>.</p>");
        page.WriteLine("<div class=\"figures\">");
        foreach (var figure in figures)
        {
            var plot = PlotlyDrawing.Of(figure);
            plot["narrowLayout"] = PlotlyDrawing.Of(figure, legendBelow: true)["layout"]!.DeepClone();

            // The JSON writer escapes every <, so no text can end the script element.
            page.WriteLine($"""
                <figure id="figure-{figure.Name}"><h3>{HtmlEncode(figure.Title)}</h3>
                <div></div><script type="application/json">{plot.ToJsonString()}</script>
                <figcaption>{HtmlEncode(figure.Caption)} <code>{figure.Name}.svg</code></figcaption></figure>
                """);
        }
        page.WriteLine("</div>");
    }

    private static void WriteSettings(TextWriter page, Provenance provenance)
    {
        var source = provenance.Sweep.Source;
        page.WriteLine($"<h2 id=\"section-settings\">Settings</h2>\n<h3>{HtmlEncode(Path.GetFileName(source.FileName))}</h3>");
        page.WriteLine($"<pre>{HtmlEncode(source.Text)}</pre>");
        if (source.Overrides.Count > 0)
            page.WriteLine($"<h3>Changed with --set</h3>\n<pre>{HtmlEncode(string.Join('\n', source.Overrides))}</pre>");
        page.WriteLine($"<h3>Fit settings in force</h3>\n<pre>{provenance.FitSettings}</pre>");
        page.WriteLine("<details><summary>The schedule of each point</summary>");
        HtmlTable.Write(page, provenance.Schedules);
        page.WriteLine("</details>");
    }

    private static string Resource(string name) => Text(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);

    private static string Text(Stream stream)
    {
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }
}
