using System.Text.Json;

namespace HardcoreSpins.Cli.Tests;

/// <summary>One finished run with data for nearly every figure, shared by tests that only read it.</summary>
public sealed class FinishedRun : IAsyncLifetime
{
    internal Workspace Workspace { get; } = new("""
        name = "<script>alert(1)</script>"
        sizes = [8, 12, 16], thermalization = 200, bins = 40, bin-size = 20
        fit { min-size = 8, min-p-prime = 2, cluster-min-size = 8 }
        models = [
          { delta = [0.05pi, 0.55pi, 0.6pi] }
          { delta = 0.5pi, measure = [correlation, clusters, bonds, heights] }
          { N = 3, p-prime = 2 }, { N = 5, p-prime = 3 }
        ]
        """);

    public async ValueTask InitializeAsync() => (await Workspace.RunAsync("--out", "run")).Expect(0);

    public ValueTask DisposeAsync()
    {
        Workspace.Dispose();
        return ValueTask.CompletedTask;
    }
}

public class ReportCommandTests(FinishedRun run) : IClassFixture<FinishedRun>
{
    // Texts that leave the picture, and pairs that overlap by more than the blank space round their letters.
    private const string Collisions = """
        (() => {
          const boxes = [...document.querySelectorAll('text')].map(text => Object.assign(text.getBoundingClientRect(), { text }));
          const page = document.documentElement.getBoundingClientRect();
          const clipped = box => box.top < -1 || box.left < -1 || box.right > page.right || box.bottom > page.bottom;
          const overlap = (a, b) => a.left + 1 < b.right && b.left + 1 < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom;
          return boxes.filter(a => clipped(a) || boxes.some(b => b !== a && overlap(a, b)))
            .map(box => box.text.textContent);
        })()
        """;

    private readonly Workspace _workspace = run.Workspace;

    [Fact]
    public async Task A_report_gives_the_files_of_the_run_and_leaves_its_store_alone()
    {
        var store = File.ReadAllBytes(_workspace.PathOf("run", "run.db"));

        (await _workspace.CommandAsync("report", "run", "--out", "again")).Expect(0);

        Assert.Equal(_workspace.Tables("run"), _workspace.Tables("again"));
        Assert.Equal(
            File.ReadAllText(_workspace.PathOf("run", "report.html")),
            File.ReadAllText(_workspace.PathOf("again", "report.html")));
        Assert.Equal(store, File.ReadAllBytes(_workspace.PathOf("run", "run.db")));
    }

    [Fact]
    public async Task The_status_names_the_version_that_made_the_run()
    {
        var version = (await _workspace.CommandAsync("--version")).Expect(0).Output.TrimEnd();
        var status = await _workspace.StatusAsync("run");

        Assert.Matches(@"^1\.1\.\d+\+([0-9a-f]{7}|unknown)(\.uncounted)?(\.modified)?$", version);
        Assert.Equal([version], status.GetProperty("run_versions").EnumerateArray().Select(one => one.GetString()));
    }

    [Fact]
    public async Task A_report_takes_other_fit_settings_and_drops_early_bins()
    {
        var report =
            await _workspace.CommandAsync("report", "run", "--out", "other", "--set", "fit.min-size=16", "--drop-bins", "5");

        Assert.Matches(@"XY Δ=0\.5π +8 +35 ", report.Expect(0).Output);
        Assert.Contains("from 16 up", File.ReadAllText(_workspace.PathOf("other", "exponents.csv")));
        Assert.Contains("min-size = 16", File.ReadAllText(_workspace.PathOf("other", "report.html")));
    }

    [Fact]
    public async Task Runs_with_two_seeds_are_pooled_into_tables_and_pdf_figures()
    {
        (await _workspace.RunAsync("--out", "second", "--set", "seed=9", "--set", "sizes=[8,12]")).Expect(0);

        var report = (await _workspace.CommandAsync("report", "second", "run", "--out", "pool", "--figures", "pdf")).Expect(0);

        Assert.Matches(@"XY Δ=0\.5π +8 +80 ", report.Output);
        Assert.Contains("left out, since not every run has them: XY Δ=0.05π L=16;", report.Errors);
        Assert.StartsWith("%PDF", File.ReadAllText(_workspace.PathOf("pool", "figures", "crossings.pdf")));
    }

    [Theory]
    [InlineData("report run run --out twice", "would count twice")]
    [InlineData("report run run --out run", "a directory that holds no run")]
    [InlineData("report run --set bins=50", "only fit settings")]
    [InlineData("report run --drop-bins 40", "leaves nothing")]
    [InlineData("export run --format csv --out bins.csv", "'csv'. The choices are carlo, hdf5, bins")]
    [InlineData("export run --format bins --out run/run.db", "must not be overwritten")]
    public async Task What_would_need_a_simulation_or_harm_the_run_is_refused(string arguments, string cause) =>
        Assert.Contains(cause, (await _workspace.CommandAsync(arguments.Split(' '))).Expect(2).Errors);

    [Fact]
    public async Task An_export_from_the_store_has_the_values_of_the_runs_table()
    {
        var export = (await _workspace.CommandAsync("export", "run", "--format", "carlo", "--out", "-")).Expect(0);

        var chis = JsonElement.Parse(export.Output).EnumerateArray()
            .Select(task => task.GetProperty("results").GetProperty("chi"));
        Assert.Equal(
            File.ReadLines(_workspace.PathOf("run", "results.csv")).Skip(1)
                .Select(row => string.Join(',', row.Split(',')[8..10])),
            chis.Select(chi => $"{chi.GetProperty("mean")},{chi.GetProperty("error")}"));
    }

    [Fact]
    public async Task In_a_browser_the_report_draws_every_figure_offline_and_no_svg_has_text_that_clips_or_collides()
    {
        await using var browser = await Browser.LaunchAsync();
        var figures = Directory.GetFiles(_workspace.PathOf("run", "figures"));
        var page = new Uri(_workspace.PathOf("run", "report.html")).AbsoluteUri;

        await browser.Page.GoToAsync(page);
        await browser.UntilAsync($"document.querySelectorAll('figure:has(.scatterlayer .trace)').length === {figures.Length}");
        Assert.Equal((12, "<script>alert(1)</script>"), (figures.Length, await browser.ReadAsync<string>("text('h1')")));
        Assert.Equal([page], browser.Requests);
        Assert.Equal("grid", await browser.ReadAsync<string>("getComputedStyle($('.figures')).display"));

        string[] transfer =
            ["transfer", "--N", "3", "--p-prime", "2", "--widths", "4..8", "--family", "3,5", "--figure", "transfer.svg"];
        (await _workspace.CommandAsync(transfer)).Expect(0);
        foreach (var figure in figures.Append(_workspace.PathOf("transfer.svg")))
        {
            await browser.Page.GoToAsync(new Uri(figure).AbsoluteUri);
            await browser.UntilAsync("[...document.fonts].every(font => font.status === 'loaded')");
            Assert.Equal((figure, ""), (figure, string.Join(" | ", await browser.ReadAsync<string[]>(Collisions))));
        }
        Assert.Empty(browser.Errors);
    }
}
