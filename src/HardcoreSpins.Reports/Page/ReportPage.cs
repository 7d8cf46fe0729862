using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;
using static System.Net.WebUtility;

namespace HardcoreSpins.Reports;

/// <summary>The report as one HTML file that needs no network. All text that a user wrote goes through HtmlEncode.</summary>
internal static class ReportPage
{
    public static void Write(
        TextWriter page, SweepResults results, IReadOnlyList<Figure> figures, Provenance provenance, bool isComplete)
    {
        var tables = ResultTables.Of(results).ToDictionary(table => table.Name);
        WriteHead(page, results, provenance);
        WriteWarnings(page, results, provenance, isComplete);
        WriteTransitions(page, tables["transitions"], tables.GetValueOrDefault("rounds"));
        WriteFits(page, tables["fits"], results.Fits);
        page.WriteLine("<h2 id=\"section-exponents\">Exponents</h2>");
        HtmlTable.Write(page, tables["exponents"]);
        WriteFigures(page, figures);
        page.WriteLine("<h2 id=\"section-points\">Points</h2>");
        if (results.Points.Any(point => point.Point.Model.Geometry.HasDisorder))
        {
            page.WriteLine("<p>On a diluted lattice or a random graph each replica has a sample of its own. The values are "
                + "averages over the samples, and the errors come from their scatter. One sample gives no error.</p>");
        }
        HtmlTable.Write(page, tables["results"]);
        LatticesSection.Write(page, provenance);
        WriteSettings(page, provenance);
        if (figures.Count > 0)
            WriteLicencesAndScripts(page);
        page.WriteLine("</body>\n</html>");
    }

    private static void WriteHead(TextWriter page, SweepResults results, Provenance provenance)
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
            <style>{Resources.Text("report.css")}</style>
            </head>
            <body>
            <h1>{name}</h1>
            <p>{HtmlEncode(provenance.ToString())}
            Models: {results.Models.Count}. Points: {results.Points.Count}. Bins: {results.Points.Sum(point => point.Bins)}.</p>
            <nav><a href="#section-transitions">Transitions</a> <a href="#section-fits">Fits</a>
            <a href="#section-exponents">Exponents</a> <a href="#section-figures">Figures</a>
            <a href="#section-points">Points</a> <a href="#section-lattices">Lattices</a>
            <a href="#section-settings">Settings</a></nav>
            """);
    }

    private static void WriteWarnings(TextWriter page, SweepResults results, Provenance provenance, bool isComplete)
    {
        if (!isComplete)
            page.WriteLine("<p class=\"warning\">The run is not complete, so these numbers will change.</p>");
        if (provenance.LeftOut.Count > 0)
        {
            page.WriteLine("<details class=\"warning\"><summary>Points left out, since not every run has them: "
                + $"{provenance.LeftOut.Count}</summary>{HtmlEncode(string.Join("; ", provenance.LeftOut))}</details>");
        }
        var flags = results.Points.SelectMany(point => point.FlagNames).CountBy(flag => flag)
            .Select(flag => $"{flag.Key} ({flag.Value})");
        var flagList = string.Join(", ", flags);
        if (flagList != "")
            page.WriteLine($"<p class=\"warning\">Some <a href=\"#section-points\">points</a> are flagged: {flagList}.</p>");
    }

    /// <param name="rounds">Null if the sweep has no search.</param>
    private static void WriteTransitions(TextWriter page, Table transitions, Table? rounds)
    {
        page.WriteLine("<h2 id=\"section-transitions\">Transitions</h2>");
        page.WriteLine("<p>The best estimate that the data support. The errors of <i>ν</i> and <i>η</i> "
            + "include the systematic one.</p>");
        HtmlTable.Write(page, transitions);
        if (rounds is null)
            return;
        page.WriteLine("<h3>The rounds of the search</h3>");
        page.WriteLine("<p>What each round chose to run, and the estimate that it led to.</p>");
        HtmlTable.Write(page, rounds);
    }

    private static void WriteFits(TextWriter page, Table table, IEnumerable<Fit> fits)
    {
        page.WriteLine("<h2 id=\"section-fits\">Fits</h2>");
        page.WriteLine("<p>Brackets hold the statistical error of the last two digits. Angles are in units of π.</p>");
        HtmlTable.Write(page, table);
        foreach (var fit in fits.Where(fit => fit.Variations.Count > 0))
        {
            var name = Notation.Html(Headings.OfFitNamed(fit.Name));
            page.WriteLine($"<h3>The refits behind the systematic error of {name}: {HtmlEncode(fit.System?.ToString())}</h3>");
            HtmlTable.Write(page, ResultTables.Of("variations", fit.Variations));
        }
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
                <figure id="figure-{figure.Name}"><h3>{figure.TitleHtml}</h3>
                <div></div><script type="application/json">{plot.ToJsonString()}</script>
                <figcaption>{Notation.Html(figure.Caption)} <code>{figure.Name}.svg</code></figcaption></figure>
                """);
        }
        page.WriteLine("</div>");
    }

    private static void WriteSettings(TextWriter page, Provenance provenance)
    {
        page.WriteLine("<h2 id=\"section-settings\">Settings</h2>");
        foreach (var run in provenance.Runs)
            WriteSource(page, run);
        page.WriteLine($"<h3>Fit settings in force</h3>\n<pre>{provenance.FitSettings}</pre>");
        page.WriteLine("<details><summary>The schedule of each point</summary>");
        HtmlTable.Write(page, provenance.Schedules);
        page.WriteLine("</details>");
    }

    private static void WriteSource(TextWriter page, Sweep run)
    {
        var source = run.Source;
        page.WriteLine(FormattableString.Invariant($"<h3>{HtmlEncode(Path.GetFileName(source.FileName))}, seed {run.Seed}</h3>"));
        page.WriteLine($"<pre>{HtmlEncode(source.Text)}</pre>");
        if (source.Overrides.Count > 0)
            page.WriteLine($"<h3>Changed with --set</h3>\n<pre>{HtmlEncode(string.Join('\n', source.Overrides))}</pre>");
    }

    private static void WriteLicencesAndScripts(TextWriter page)
    {
        page.WriteLine("<details><summary>The licence of the font in the figures' files</summary>");
        page.WriteLine($"<pre>{HtmlEncode(Typeface.Licence)}</pre></details>");
        page.WriteLine($"<script>{Resources.Text(PlotlyDrawing.OpenLicences())}");
        Resources.Copy(PlotlyDrawing.OpenScript(), page);
        page.WriteLine("</script>");
        page.WriteLine($"<script>{Resources.Text("report.js")}</script>");
    }
}
