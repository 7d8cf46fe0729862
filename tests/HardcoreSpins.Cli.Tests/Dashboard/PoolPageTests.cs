using System.Net;

namespace HardcoreSpins.Cli.Tests;

public class PoolPageTests
{
    private const string Name = "<b>50% #1";

    [Fact]
    public async Task The_page_of_a_pool_shows_the_queue_and_each_sweep_behind_it()
    {
        await using var browser = await Browser.LaunchAsync();
        using var workspace = new Workspace("sizes = [8], models = [{ delta = 0.5pi }], bins = 30");
        var port = Hcspins.FreePort();
        using var node = Hcspins.Start(
            ["serve", "--out", "pool", "--nice", "0", "--dashboard", $"{port}"], environment: null, workspace.Root);
        async Task CommandAsync(params string[] line) => (await workspace.CommandAsync(line)).Expect(0);
        await node.WaitForMessageAsync("Serving");
        await CommandAsync("submit", "scan.conf", "--pool", "pool", "--set", $"name=\"{Name}\"", "--wait");
        await CommandAsync("pause", "pool");
        await CommandAsync("submit", "scan.conf", "--pool", "pool");

        await browser.Page.GoToAsync($"http://127.0.0.1:{port}/");

        await browser.UntilAsync($"/^scanrunning00 of 30{Name}complete030 of 30$/.test(text('#queue tbody'))");
        await browser.UntilAsync("text('#state') === 'paused' && text('#nodes').includes('paused')");
        await browser.Page.GoToAsync(await browser.ReadAsync<string>("$('#queue tbody tr:last-child a').href"));
        await browser.UntilAsync($"text('#name') === '{Name}' && text('#state') === 'complete' && !$('#to-pool').hidden");
        await browser.UntilAsync("$('#points tbody a') && text('#spotlight').includes('Spin directions')");
        Assert.Empty(browser.Errors);

        using var client = new HttpClient(new HttpClientHandler { UseProxy = false }) { Timeout = Hcspins.Patience };
        Task<HttpResponseMessage> GetAsync(string path) => client.GetAsync($"http://127.0.0.1:{port}/sweeps/{path}");
        var open = await (await GetAsync("scan/api/status")).Content.ReadAsStringAsync(TestContext.Current.CancellationToken);
        Assert.Contains("\"paused\":true", open);
        Assert.DoesNotContain("saved_at", open);
        Assert.Equal(HttpStatusCode.NotFound, (await GetAsync(".pool/api/status")).StatusCode);
    }
}
