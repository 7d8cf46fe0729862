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
        Assert.All(Figures(), file => Assert.DoesNotMatch("NaN|Infinity|exception", File.ReadAllText(file)));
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
        Assert.All(texts, file => Assert.DoesNotMatch("NaN|Infinity|exception", File.ReadAllText(file)));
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

    private string Page() => File.ReadAllText(_directory.PathOf("report.html"));

    private string[] Figures() => Directory.GetFiles(_directory.PathOf("figures"));
}
