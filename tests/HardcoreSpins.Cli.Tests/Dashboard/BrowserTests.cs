namespace HardcoreSpins.Cli.Tests;

public class BrowserTests
{
    private const string Name = "<script>alert(1)</script><img src=x onerror=alert(2)>=1+1";

    private const string Sweep = $$"""
        name = "{{Name}}"
        sizes = [8, 12, 16]
        models = [{ delta = [0.5pi, 0.7pi] }]
        thermalization = 100, bins = 1e8, bin-size = 200
        fit { min-size = 8 }
        """;

    [Fact]
    public async Task The_page_follows_a_cluster_from_its_start_through_a_death_to_its_end()
    {
        await using var browser = await Browser.LaunchAsync();
        using var workspace = new Workspace(Sweep);
        (await workspace.CommandAsync("key", "key")).Expect(0);
        var first = $"127.0.0.1:{Hcspins.FreePort()}";
        var second = $"127.0.0.1:{Hcspins.FreePort()}";
        string[] shared = ["--key", "key", "--failure-timeout", "6s"];
        using var worker = workspace.Start(["--out", "a", "--listen", first, "--workers", "1", .. shared]);
        using var watcher = Hcspins.Start(
            ["join", first, "--out", "b", "--listen", second, "--workers", "0", "--dashboard", "0", .. shared], environment: null,
            workspace.Root);
        var url = await watcher.DashboardUrlAsync();

        await browser.Page.GoToAsync(url);
        await browser.UntilAsync("text('#state') === 'running' && $('#points tbody a')");
        await browser.ReadAsync<bool>("window.notReloaded = true");
        Assert.Equal(Name, await browser.ReadAsync<string>("text('#name')"));
        Assert.Equal("grid", await browser.ReadAsync<string>("getComputedStyle($('#tiles')).display"));
        await AssertAdvancesAsync(browser, "#tiles small");
        await AssertHoverSurvivesAnUpdateAsync(browser);
        await AssertZoomSurvivesAnUpdateAsync(browser);
        await AssertPointOpensAsync(browser);

        worker.Kill();
        await browser.UntilAsync($"/{first}[^:]*lost/.test(text('#nodes')) && text('#failures').includes('{first} was lost')");
        Assert.Empty(browser.Errors);

        await WatchForMixedMomentsAsync(browser);
        watcher.Signal("TERM");
        (await watcher.ExitAsync()).Expect(3);
        await browser.UntilAsync("text('#state') === 'stopped'");
        Assert.StartsWith($"{workspace.StoredBins("b"):N0} of", await browser.ReadAsync<string>("text('#tiles small')"));
        Assert.True(await browser.ReadAsync<bool>("window.notReloaded"));
        Assert.False(await browser.ReadAsync<bool>("window.mixed"));
        Assert.All(browser.Requests, request => Assert.StartsWith(url, request));
    }

    [Fact]
    public async Task The_headline_is_the_best_estimate_with_its_whole_error_its_method_and_its_bias()
    {
        await using var browser = await Browser.LaunchAsync();
        using var workspace = new Workspace("""
            sizes = [8, 16], models = [{ delta = [0.5pi, 0.54pi, 0.58pi] }]
            thermalization = 200, bins = 1e8, fit { min-size = 8 }
            """);
        using var run = workspace.Start("--workers", "1", "--dashboard", "0");

        await browser.Page.GoToAsync(await run.DashboardUrlAsync());

        await browser.UntilAsync(@"/angle0\.5\d\d\(\d\d\)πcrossing of xi_over_L; biased high/.test(text('#tiles'))");
        await browser.UntilAsync("text('#transitions').includes('Thouless') && /1.4.*biased high/.test(text('#fits'))");
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task A_table_of_5000_points_draws_one_page_and_sorts_and_filters_them_all()
    {
        await using var browser = await Browser.LaunchAsync();
        using var workspace = new Workspace("""
            sizes = [4, 6, 8, 10], bins = 1e8
            models = [{ delta = { from = 0.0004pi, to = 0.5pi, step = 0.0004pi } }]
            """);
        using var run = workspace.Start("--workers", "1", "--dashboard", "0");

        await browser.Page.GoToAsync(await run.DashboardUrlAsync());
        await browser.UntilAsync("text('#points .pager').includes('1–25 of 5,000')");
        Assert.Equal(25, await browser.ReadAsync<int>("$('#points tbody').rows.length"));

        await browser.ClickAsync("#points th button");
        await browser.ClickAsync("#points th button");
        await browser.UntilAsync("text('#points tbody a') === 'XY Δ=0.5π'");
        await browser.Page.TypeAsync("#filter", "delta=0.25pi L=10");
        await browser.UntilAsync("$('#points tbody').rows.length === 1 && text('#points tbody a') === 'XY Δ=0.25π'");
        Assert.Empty(browser.Errors);
    }

    // An observer runs whenever the page's script yields, which is whenever the browser could paint.
    private static Task<bool> WatchForMixedMomentsAsync(Browser browser) => browser.ReadAsync<bool>("""
        (new MutationObserver(() => window.mixed ||= text('#state') === 'running' && !text('#tiles').includes('Time left'))
            .observe(document.body, { subtree: true, childList: true }), window.mixed = false)
        """);

    private static async Task AssertAdvancesAsync(Browser browser, string selector)
    {
        var number = $"parseInt(text('{selector}').replaceAll(',', ''))";
        await browser.UntilAsync($"{number} > {await browser.ReadAsync<long>(number)}");
    }

    private static async Task AssertZoomSurvivesAnUpdateAsync(Browser browser)
    {
        await browser.UntilAsync("$('#figures [data-title=\"Zoom in\"]')");
        await browser.ClickAsync("#figures [data-title='Zoom in']");
        await browser.UntilAsync("$('#figures .plot').layout.xaxis.autorange === false");
        var zoomed = await browser.ReadAsync<double[]>("$('#figures .plot').layout.xaxis.range");

        await UntilRedrawnAsync(browser);

        Assert.Equal(zoomed, await browser.ReadAsync<double[]>("$('#figures .plot').layout.xaxis.range"));
        Assert.False(await browser.ReadAsync<bool>("$('#figures .plot').layout.xaxis.autorange"));
    }

    private static async Task AssertHoverSurvivesAnUpdateAsync(Browser browser)
    {
        await browser.UntilAsync(
            "$('#figures .plot') && ($('#figures .plot').scrollIntoView({ block: 'center' }), $('#figures .point'))");
        var mark =
            await browser.ReadAsync<decimal[]>("(box => [box.x + 3, box.y + 3])($('#figures .point').getBoundingClientRect())");
        await browser.Page.Mouse.MoveAsync(mark[0], mark[1]);
        await browser.UntilAsync("text('#figures .hovertext').includes('XY')");

        await UntilRedrawnAsync(browser);

        await browser.UntilAsync("text('#figures .hovertext').includes('XY')");
    }

    // Coming back to the tab makes the page refresh at once.
    private static async Task UntilRedrawnAsync(Browser browser)
    {
        await browser.ReadAsync<bool>("!!(window.before = $('#figures .plot').drawnJson)");
        await browser.UntilAsync(
            "document.dispatchEvent(new Event('visibilitychange')) && $('#figures .plot').drawnJson !== before");
    }

    private static async Task AssertPointOpensAsync(Browser browser)
    {
        await browser.ClickAsync("#points tbody tr:last-child a");
        await browser.UntilAsync("text('#point-name') === 'XY Δ=0.7π L=16' && $('#overview').hidden");
        await browser.UntilAsync("$('#history .scatterlayer .trace') && $('#bunching .scatterlayer .trace')");
        await browser.UntilAsync(@"/\d+ vortices/.test(text('#point-lattice'))");
        var colours = await browser.ReadAsync<int>(
            "new Set(new Uint32Array($('#point-lattice canvas').getContext('2d').getImageData(0, 0, 700, 1).data.buffer)).size");
        Assert.InRange(colours, 8, int.MaxValue);
        await browser.ClickAsync("#point a[href='#']");
    }
}
