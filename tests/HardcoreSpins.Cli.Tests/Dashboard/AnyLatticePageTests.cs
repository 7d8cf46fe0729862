using System.Net.Http.Json;
using System.Text.Json;

namespace HardcoreSpins.Cli.Tests;

public class AnyLatticePageTests
{
    private const string Name = "<img src=x onerror=alert(1)> spin-ice";

    private const string Sweep = $$"""
        thermalization = 20, bins = 2, bin-size = 2
        xy { delta = 0.8pi }
        models = [
          ${xy} { lattice = dice, sizes = [3] }
          ${xy} { lattice = diamond, sizes = [3], components = 3 }
          ${xy} { lattice = chain, sizes = [40] }
          ${xy} { lattice { name = holes, base = square, site-dilution = 0.3, open = [x] }, sizes = [12], replicas = 2 }
          ${xy} { lattice { name = slant, cell = [[0, 3], [2, -1]], sites = [[0, 0], [1.5, 0.5]], shells = 3 }, sizes = [6] }
          ${xy} { lattice { name = "{{Name}}", edges = [[0, 1], [1, 2], [2, 0], [2, 3]] } }
          ${xy} { lattice { random-regular = 3 }, sizes = [2000], replicas = 2 }
        ]
        """;

    // The sites whose disc or tile has another colour than their spin's, or that are drawn although they are missing. Each is
    // looked at beside its arrow.
    private const string WronglyDrawnSites = """
        async key => {
          const { layOut, decodeBase64 } = await import('./lattice-layout.js');
          const lattice = await (await fetch(`api/lattice?key=${encodeURIComponent(key)}`)).json();
          const layout = layOut(lattice);
          const context = document.querySelector('#point-lattice canvas').getContext('2d');
          const { data, width } = context.getImageData(0, 0, context.canvas.width, context.canvas.height);
          const [hues, present, lengths] =
            [lattice.hues, lattice.present_sites, lattice.lengths].map(bytes => bytes && decodeBase64(bytes));
          return [...hues.keys()].filter(site => {
            const angle = 2 * Math.PI * hues[site] / 256;
            const [x, y] = layout.pixelOfSite(site);
            const isMissing = present && !present[site];
            const reach = isMissing ? 0 : 0.65 * layout.discRadius;
            const pixel = 4 * (Math.floor(y + reach * Math.cos(angle)) * width + Math.floor(x + reach * Math.sin(angle)));
            if (isMissing) return data[pixel + 3] !== 0;
            const length = lengths ? lengths[site] / 255 : 1;
            return !(Math.abs(data[pixel] - (152 + 92 * length * Math.cos(angle))) < 3);
          });
        }
        """;

    [Fact]
    public async Task Every_kind_of_lattice_is_drawn_with_each_spin_in_its_place()
    {
        await using var browser = await Browser.LaunchAsync();
        using var workspace = new Workspace(Sweep);
        (await workspace.RunAsync("--out", "run", "--workers", "1")).Expect(0);
        var port = Hcspins.FreePort();
        using var view = Hcspins.Start("view", workspace.PathOf("run"), "--port", $"{port}");
        await view.WaitForMessageAsync("Showing");
        var url = $"http://127.0.0.1:{port}/";
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        var points = await client.GetFromJsonAsync<JsonElement>(url + "api/points", TestContext.Current.CancellationToken);
        var keys = points.GetProperty("rows").EnumerateArray()
            .ToDictionary(row => row.GetProperty("lattice").GetString()!, row => row.GetProperty("key").GetString()!);
        await browser.Page.GoToAsync(url);
        await browser.UntilAsync("$('#points tbody')?.rows.length === 7");

        await AssertDrawnAsync("dice", "vortices");
        await AssertDrawnAsync("diamond", "in one layer of cells");
        await AssertDrawnAsync("chain", "bent into a ring");
        await AssertDrawnAsync("holes", "This is sample 0");
        await AssertDrawnAsync("slant", "steps.");
        await AssertDrawnAsync(Name, "A graph has no positions");
        await AssertDrawnAsync("random-regular-3", "too large to draw");
        Assert.Contains("2 samples of disorder", await browser.ReadAsync<string>("text('#point-settings')"));

        await browser.ClickAsync("#point a[href='#']");
        await browser.UntilAsync("!$('#overview').hidden");
        await browser.Page.TypeAsync("#filter", "spin-ice");
        await browser.UntilAsync($"$('#points tbody').rows.length === 1 && text('#points tbody a').startsWith('{Name}')");
        Assert.Empty(browser.Errors);

        async Task AssertDrawnAsync(string lattice, string caption)
        {
            await browser.ClickAsync($"#points a[href$='{keys[lattice]}']");
            await browser.UntilAsync($"text('#point-name').startsWith('{lattice}') && !$('#point-details').hidden");
            await browser.UntilAsync($"text('#point-lattice').includes('{caption}')");
            Assert.Empty(await browser.Page.EvaluateFunctionAsync<int[]>(WronglyDrawnSites, keys[lattice]));
        }
    }
}
