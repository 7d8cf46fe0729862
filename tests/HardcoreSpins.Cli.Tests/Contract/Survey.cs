using System.Net.WebSockets;
using System.Text.Json;
using System.Text.RegularExpressions;
using PureHDF;

namespace HardcoreSpins.Cli.Tests;

/// <summary>Uses the program as a script would, and notes what it finds.</summary>
internal sealed partial class Survey(Workspace workspace)
{
    private const string Measured = "measure=correlation,clusters,bonds,vortices";
    private const string WithHeights = "models+={N=7,p-prime=2,measure=[correlation,clusters,bonds,heights,vortices]}";
    private const string PointKey = "xy/inclusion/0.8/16x16";

    private readonly Facts _facts = new();

    public static string PathOf(string file) => Repository.PathOf("tests", "HardcoreSpins.Cli.Tests", "Contract", file);

    public static async Task<Facts> TakeAsync()
    {
        using var workspace = new Workspace(File.ReadAllText(PathOf("contract.conf")));
        var survey = new Survey(workspace);
        await survey.FlagsAsync();
        await survey.FilesAsync("plain", "");
        await survey.FilesAsync("measured", $" --set {Measured} --set {WithHeights}");
        await survey.OtherCommandsAsync();
        await survey.LiveRunAsync();
        return survey._facts;
    }

    private async Task<string> RunAsync(string arguments)
    {
        var finished = await workspace.CommandAsync(arguments.Split(' '));
        _facts.Add($"hcspins {arguments} exits with {finished.ExitCode}");
        return finished.Output;
    }

    private async Task JsonAsync(string arguments, string source) =>
        _facts.AddJson(source, JsonElement.Parse(await RunAsync(arguments)));

    private async Task FlagsAsync()
    {
        foreach (var command in "run join key status merge report export transfer describe".Split(' '))
        {
            foreach (Match option in HelpLine().Matches(await RunAsync($"{command} --help")))
            {
                foreach (var flag in option.Groups["flags"].Value.Split(", "))
                    _facts.Add($"{command} takes {flag}{(option.Groups["value"].Success ? " VALUE" : "")}");
            }
        }
    }

    private async Task FilesAsync(string run, string settings)
    {
        await RunAsync($"run scan.conf --out {run} --workers 2{settings}");
        await RunAsync($"export {run} --format bins --out {run}/bins.csv");
        await RunAsync($"export {run} --format hdf5 --out {run}/run.h5");
        await JsonAsync($"export {run} --format carlo --out -", $"{run} carlo");
        await JsonAsync($"status {run} --json", $"{run} status");
        foreach (var file in Directory.GetFiles(workspace.PathOf(run), "*", SearchOption.AllDirectories))
        {
            var name = Path.GetRelativePath(workspace.Root, file).Replace('\\', '/');
            if (name.EndsWith(".csv", StringComparison.Ordinal))
                _facts.AddColumns(name, File.ReadLines(file).First().Split(','));
            else if (Path.GetExtension(name) is ".db" or ".html" or ".svg")
                _facts.Add($"{name} is written");
        }
        foreach (var row in File.ReadLines(workspace.PathOf(run, "fits.csv")).Skip(1))
            _facts.Add($"{run}/fits.csv has the row {row.Split(',')[0]}");
        using var hdf5 = H5File.OpenRead(workspace.PathOf(run, "run.h5"));
        _facts.AddHdf5($"{run} hdf5", hdf5);
    }

    private async Task OtherCommandsAsync()
    {
        await JsonAsync("transfer --N 3 --p-prime 2 --widths 4..8 --length 4 --family 3,5 --json --figure xi.svg", "transfer");
        string[] commands =
        [
            "--version", "nonsense", "key key", "run missing.conf", "run scan.conf --dry-run", "run scan.conf --set bnis=1",
            "run scan.conf --out plain --set seed=6", "run scan.conf --out limited --set bins=1e8 --time-limit 1s",
            "status missing", "merge plain --out merged", "report plain --set fit.min-size=12 --drop-bins 1 --out again",
            "describe --delta 0.5pi --sense exclusion", "describe --N 3 --p-prime 2", "describe --N 4 --p-prime 2",
        ];
        foreach (var command in commands)
            await RunAsync(command);

        Directory.CreateDirectory(workspace.PathOf("damaged"));
        File.WriteAllText(workspace.PathOf("damaged", "run.db"), new string('x', 4096));
        await RunAsync("status damaged");
    }

    /// <summary>Adds a point that never ends and one too large for the memory, to fill every list of the status.</summary>
    private async Task LiveRunAsync()
    {
        const string Endless = "models+={delta=0.2pi,sizes=[8,8192],bins=1e8}";
        using var run = Hcspins.Start(
            ["run", "scan.conf", "--out", "plain", "--set", Endless, "--workers", "1", "--dashboard", "0"],
            new() { ["DOTNET_GCHeapHardLimit"] = "0x10000000" }, workspace.Root);
        using var client = await run.DashboardClientAsync();
        var url = client.BaseAddress;
        JsonElement Get(string route) => JsonElement.Parse(client.GetStringAsync(route).GetAwaiter().GetResult());

        JsonElement status = default;
        await run.WaitUntilAsync(() => IsBusy(status = Get("/api/status")), "a busy status");
        _facts.AddJson("/api/status", status);
        await run.WaitUntilAsync(
            () => IsBusy(status = workspace.StatusAsync("plain").GetAwaiter().GetResult()), "a stored status");
        foreach (var list in (string[])["nodes", "failures", "events"])
            _facts.AddJson("running status", status.GetProperty(list), $"$.{list}");
        string[] routes =
        [
            "/api/points", "/api/exponents", "/api/figures", $"/api/point?key={PointKey}&observable=chi",
            $"/api/lattice?key={PointKey}",
        ];
        foreach (var route in routes)
            _facts.AddJson(route.Split('?')[0], Get(route));
        foreach (var route in (string[])["/", "/api/points?since=1", "/api/exponents?since=1", "/api/point?key=none"])
            _facts.Add($"{route} answers {(await client.GetAsync(route)).StatusCode}");
        using (var socket = new ClientWebSocket { Options = { Proxy = null } })
        {
            socket.Options.SetRequestHeader("Origin", url.GetLeftPart(UriPartial.Authority));
            await socket.ConnectAsync(new Uri($"ws://{url.Authority}/ending"), default);
            _facts.Add($"/ending is a socket that is {socket.State}");
        }

        _facts.Add($"a run at work is {status.GetProperty("state")}");
        run.Signal("TERM");
        _facts.Add($"a run that gets TERM exits with {(await run.ExitAsync()).ExitCode}");
        _facts.Add($"a run that got TERM is {(await workspace.StatusAsync("plain")).GetProperty("state")}");
        _facts.Add($"a run that has ended is {(await workspace.StatusAsync("measured")).GetProperty("state")}");
    }

    private static bool IsBusy(JsonElement status) =>
        status.TryGetProperty("eta_seconds", out var left) && left.ValueKind == JsonValueKind.Number
        && status.GetProperty("failures").GetArrayLength() > 0 && status.GetProperty("events").GetArrayLength() > 0
        && status.GetProperty("nodes").EnumerateArray().Any(node => node.GetProperty("running").GetArrayLength() > 0);

    [GeneratedRegex(@"^  (?<flags>-[^\s,]+(?:, -[^\s,]+)*)(?<value> <)?", RegexOptions.Multiline)]
    private static partial Regex HelpLine();
}
