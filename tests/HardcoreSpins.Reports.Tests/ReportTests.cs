using System.Net;
using System.Xml.Linq;
using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Tests;

public sealed class ReportTests : IDisposable
{
    private readonly TemporaryDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Fact]
    public void Every_figure_that_the_sweep_has_data_for_is_a_file_and_in_the_page()
    {
        SmallRun.Analysis().WriteAll(_directory);
        string[] expected =
        [
            "bond-susceptibility", "cluster-collapse-xy-inclusion-0.5", "correlation", "crossings", "eta-law",
            "exponent-difference", "exponents", "family-law", "height-correlation", "phase-diagram", "susceptibility-clock",
            "susceptibility-xy",
        ];
        Assert.Equal(expected, Figures().Select(Path.GetFileNameWithoutExtension).Order(StringComparer.Ordinal));
        Assert.All(expected, name => Assert.Contains($"id=\"figure-{name}\"", Page()));
        Assert.All(Figures(), AssertHasOnlyNumbers);
    }

    [Fact]
    public void The_page_holds_its_own_scripts_and_says_what_produced_it()
    {
        var run = SmallRun.Analysis(droppedBins: 3);
        run.WriteAll(_directory);
        var page = Page();
        Assert.Contains("plotly.js v", page);
        Assert.DoesNotMatch("<(script|link|img)[^>]* (src|href)=", page[..page.IndexOf("plotly.js v", StringComparison.Ordinal)]);
        Assert.Contains($"seed 7, HardcoreSpins {Provenance.Version}, without the first 3 bins", page);
        Assert.Contains($"<td>{run.Results.Points[0].Chi}</td>", page);
        Assert.DoesNotContain("The run is not complete", page);
    }

    [Fact]
    public void The_recorded_fit_settings_read_back_as_the_same_settings()
    {
        // Every setting is off its default, so one that the record forgets shows.
        var settings = new FitSettings();
        foreach (var property in typeof(FitSettings).GetProperties())
            property.SetValue(settings, property.GetValue(settings) is int whole
                ? whole - 1
                : (object)Math.Round((double)property.GetValue(settings)! - 0.001, 3));
        var recorded = new Provenance(SmallRun.Sweep with { Fit = settings }).FitSettings;
        Assert.Equal(settings, SweepFile.Parse($"sizes = [8], models = [{{ delta = 0.5pi }}]\n{recorded}").Fit);
    }

    [Theory]
    [InlineData("<script>alert(1)</script>", "<script>alert(1)</script>")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("]]>&\"\u0001", "\"]]>&\"\"\u0001\"")]
    public void A_sweeps_name_stays_text_in_the_page_the_figures_and_the_csv(string name, string cell)
    {
        SmallRun.Analysis(name).WriteAll(_directory);
        Assert.DoesNotContain("<script>alert(1)", Page());
        Assert.Contains($"<h1>{WebUtility.HtmlEncode(name)}</h1>", Page());
        Assert.Contains($",{cell},", File.ReadLines(_directory.PathOf("bins.csv")).ElementAt(1));
        Assert.All(
            Figures().Select(file => XDocument.Load(file).Descendants().ToLookup(element => element.Name.LocalName)), elements =>
        {
            Assert.Empty(elements["script"]);
            Assert.Contains(name.Replace('\u0001', '\uFFFD'), elements["desc"].Single().Value);
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_run_that_has_just_begun_gives_every_file_without_a_NaN(int bins)
    {
        SmallRun.Analysis(storedBins: bins).WriteAll(_directory);
        Assert.Contains("The run is not complete", Page());
        var texts = Directory.GetFiles(_directory.Root, "*.csv").Append(_directory.PathOf("results.json")).Concat(Figures());
        Assert.All(texts, AssertHasOnlyNumbers);
    }

    [Fact]
    public void Figures_and_curves_that_lose_their_data_are_removed_and_the_users_files_stay()
    {
        SmallRun.Analysis().WriteAll(_directory);
        _directory.Write("figures/cluster-collapse-clock-exclusion-3-2.svg", "<svg/>");
        string[] own =
        [
            _directory.Write("figures/cluster-collapse-xy-inclusion-0.5-final.svg", "<svg/>"),
            _directory.Write("figures/mine.svg", "<svg/>"),
        ];
        SmallRun.Analysis(storedBins: 0).WriteAll(_directory);
        Assert.Equal(own, Figures().Order(StringComparer.Ordinal));
        Assert.False(File.Exists(_directory.PathOf("correlation.csv")));
    }

    [Fact]
    public void A_pdf_once_asked_for_is_kept_in_step_with_the_results()
    {
        var first = SmallRun.Analysis();
        var later = SmallRun.Analysis(droppedBins: 5);
        var pdf = _directory.PathOf("figures", "exponents.pdf");
        ReportFiles.Write(_directory.Root, first.Results, first.Provenance, isComplete: true, FigureFormat.Pdf);
        var before = File.ReadAllBytes(pdf);
        Assert.All(Figures().CountBy(file => Path.GetFileNameWithoutExtension(file)), files => Assert.Equal(2, files.Value));

        ReportFiles.Write(_directory.Root, later.Results, later.Provenance, isComplete: true);
        Assert.NotEqual(before, File.ReadAllBytes(pdf));

        var own = _directory.Write("figures/mine.pdf", "");
        ReportFiles.Write(_directory.Root, SweepResults.Empty, later.Provenance, isComplete: true);
        Assert.Equal([own], Figures());
    }

    [Fact]
    public void Every_column_and_fit_of_the_page_has_a_heading_in_words_and_symbols()
    {
        var run = SmallRun.Analysis();
        run.WriteAll(_directory);
        var columns = ResultTables.Of(run.Results)
            .Where(table => table.Name is "results" or "exponents" or "fits" or "transitions")
            .Append(run.Provenance.Schedules).SelectMany(table => table.Columns)
            .Where(column => !column.EndsWith("err", StringComparison.Ordinal));
        var fits = typeof(SweepFits).GetFields().Select(field => (string)field.GetValue(null)!);

        Assert.All(columns.Select(Headings.Of).Concat(fits.Select(Headings.OfFitNamed)), heading =>
            Assert.DoesNotMatch(@"(?i)_|\b(chi2?|xi|eta|nu|tau|delta|pi|prime)\b", Notation.Html(heading)));
        Assert.Contains("<th title=\"xi_over_L\">Correlation length <i>ξ</i>/<i>L</i></th>", Page());
        Assert.Contains("<td title=\"delta_c_binder_over_pi\">Δ<sub><i>c</i></sub>/<i>π</i> from <i>U</i></td>", Page());
    }

    // A font's base64 may spell anything.
    private static void AssertHasOnlyNumbers(string file) => Assert.DoesNotMatch(
        "NaN|Infinity|exception", string.Concat(File.ReadLines(file).Where(line => !line.Contains("@font-face"))));

    private string Page() => File.ReadAllText(_directory.PathOf("report.html"));

    private string[] Figures() => Directory.GetFiles(_directory.PathOf("figures"));
}
