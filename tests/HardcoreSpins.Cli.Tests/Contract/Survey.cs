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
    private const string Shapes = "measure=gradients,percolation";
    private const string OtherLattices =
        "models+={lattice=[triangular,kagome],components=[2,3],delta=0.6pi,sense=exclusion,sizes=[6],measure=[]}";
    private const string Search = "models+={lattice=cubic,sizes=[6,8,10,12],bins=4000,measure=[],"
        + "delta{find=transition,from=0.7pi,to=0.9pi,error=0.004pi}}";
    private const string Commands = "run join key status merge report export transfer describe "
        + "serve submit cancel apply stop pause resume workers forget view verify backup";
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
        await survey.FilesAsync("shapes", $" --set {Shapes} --set {OtherLattices} --set {Search}");
        await survey.OtherCommandsAsync();
        await survey.PoolAsync();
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
        foreach (var command in Commands.Split(' '))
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
            "describe --delta 0.7pi --lattice kagome --components 3", "verify plain", "backup plain --out backup", "stop plain",
            "export plain --format spins --out spins.h5", "report plain --figures pdf --out printed",
        ];
        foreach (var command in commands)
            await RunAsync(command);
        using (var spins = H5File.OpenRead(workspace.PathOf("spins.h5")))
            _facts.AddHdf5("spins hdf5", spins);

        Directory.CreateDirectory(workspace.PathOf("damaged"));
        File.WriteAllText(workspace.PathOf("damaged", "run.db"), new string('x', 4096));
        await RunAsync("status damaged");
    }

    private async Task PoolAsync()
    {
        using var node = Hcspins.Start(["serve", "--out", "pool", "--nice", "0", "--dashboard", "0"], null, workspace.Root);
        using var client = await node.DashboardClientAsync(readyAt: "Serving the pool");
        string[] commands =
        [
            "submit scan.conf --pool pool --wait", "submit scan.conf --pool pool --set seed=6",
            "submit scan.conf --pool pool --set name=endless --set bins=1e8 --priority 2", "pause pool --for 1h", "resume pool",
            "workers pool 1", "apply pool/endless scan.conf --set name=endless --set bins=9e7", "cancel endless --pool pool",
            "cancel missing --pool pool", "submit scan.conf --pool nowhere",
        ];
        foreach (var command in commands)
            await RunAsync(command);
        await JsonAsync("status pool --json", "pool status");
        _facts.Add($"a pool's finished sweep is {(await workspace.StatusAsync("pool/contract")).GetProperty("queue_state")}");
        _facts.AddJson("pool /api/status", JsonElement.Parse(await client.GetStringAsync("/api/status")));
        foreach (var route in (string[])["/", "/sweeps/contract/", "/sweeps/contract/api/points", "/sweeps/missing/api/status"])
            _facts.Add($"pool {route} answers {(await client.GetAsync(route)).StatusCode}");
        await RunAsync("stop pool");
        _facts.Add($"a pool that is stopped with nothing to do exits with {(await node.ExitAsync()).ExitCode}");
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
        await run.WaitUntilAsync(() => Get("/api/status").GetProperty("transitions").GetArrayLength() > 0, "the first fits");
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
