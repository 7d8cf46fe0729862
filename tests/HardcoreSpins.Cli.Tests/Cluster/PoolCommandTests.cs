using System.Runtime.Versioning;
using System.Text.Json;
using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli.Tests;

[UnsupportedOSPlatform("windows")]
public sealed class PoolCommandTests : IDisposable
{
    private const string Sweep =
        "sizes = [8, 12], models = [{ delta = 0.56pi }, { N = 5, p-prime = 2 }], bins = 60, bin-size = 200";

    private readonly LoopbackCluster _cluster = new(Sweep);

    private Workspace Workspace => _cluster.Workspace;

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public async Task Three_nodes_finish_three_sweeps_through_a_pause_an_edit_a_cancellation_and_a_power_cut()
    {
        // A chain for each node. One is much slower, so few of the others' bins have to be made again for the comparison.
        File.WriteAllText(Workspace.PathOf("scan.conf"), "sizes = [8, 12, 40], models = [{ delta = 0.56pi }], bins = 60");
        Hcspins[] nodes = [.. Enumerable.Range(0, 3).Select(_cluster.Serve)];
        Task UntilAsync(int node, Func<PoolStatus, bool> condition) =>
            nodes[node].WaitUntilAsync(() => _cluster.PoolOf(node) is { } status && condition(status), "the pool");
        int FewestBins(string name)
        {
            using var store = RunStore.OpenReadOnly(Workspace.PathOf("node2", name));
            return store.Sweep.Points.Min(point => store.BinCount(point, replica: 0));
        }
        await UntilAsync(1, status => status.Nodes.Count(node => node.State == NodeState.Up) == 3);

        // The first two are endless until they are edited. All that they make is made again, so they wait for now.
        await CommandAsync("pause node1 --all");
        await CommandAsync($"submit scan.conf --pool node0 --set name=one --set {Workspace.Endless}");
        await CommandAsync($"submit scan.conf --pool node1 --set name=two --set seed=2 --set {Workspace.Endless} --priority 1");
        await CommandAsync("submit scan.conf --pool node2 --set name=three --set seed=3");
        Task UntilAllWorkOnAsync(string name) => UntilAsync(2, status =>
            status.Sweeps.Any(sweep => sweep is { State: SweepState.Running, BinsDone: > 0 } && sweep.Name == name)
            && status.Nodes.Count(node => node.Running.Count == 1) == 3 && FewestBins(name) > 0);
        await CommandAsync("resume node2 --all");
        await UntilAllWorkOnAsync("two");
        await CommandAsync("pause node0 --all");
        Assert.All([0, 1, 2], node => Assert.True(
            PoolDirectory.ReadStatus(_cluster.DirectoryOf(node))
                .Nodes.Single(seen => seen.IsSelf) is { IsPaused: true, Running: [] }));
        await CommandAsync("cancel two --pool node0");
        await CommandAsync("resume node1 --all");
        await UntilAllWorkOnAsync("one");
        Array.ForEach(nodes, node => node.Kill());

        // The compared bins must span the cancellation and the kill.
        int Beyond(string name) => FewestBins(name) + 20;
        (string Name, string Settings)[] plain =
        [
            ("one", $"--set bins={Beyond("one")}"), ("two", $"--set seed=2 --set bins={Beyond("two")}"),
            ("three", "--set seed=3"),
        ];
        nodes = [.. Enumerable.Range(0, 3).Select(_cluster.Serve)];
        await nodes[2].WaitForMessageAsync("Serving");
        await CommandAsync($"apply node2 scan.conf --set name=one {plain[0].Settings}");
        await UntilAsync(2, status => status.Sweeps.Any(sweep => sweep is { Name: "two", State: SweepState.Cancelled }));
        await CommandAsync($"submit scan.conf --pool node2 --set name=two {plain[1].Settings}");

        for (var node = 0; node < 3; node++)
            await UntilAsync(node, status => status.Sweeps.Count(sweep => sweep.State == SweepState.Complete) == 3);
        foreach (var (name, settings) in plain)
        {
            await CommandAsync($"run scan.conf --out {name} {settings}");
            Assert.All([0, 1, 2], node => Assert.Equal(Workspace.Tables(name), Workspace.Tables($"node{node}/{name}")));
            Assert.True(File.Exists(Workspace.PathOf("node1", name, "report.html")));
        }
        await CommandAsync($"stop node0 --node {_cluster.AddressOf(2)}");
        (await nodes[2].ExitAsync()).Expect(0);
        await UntilAsync(0, status => status.Nodes.Any(node => node.State != NodeState.Up));
        Assert.Contains("never heard of 127.0.0.1:1.", (await CommandAsync("forget node0 127.0.0.1:1")).Errors);
        Assert.DoesNotContain("warning", (await CommandAsync($"forget node0 {_cluster.AddressOf(2)}")).Errors);
        await UntilAsync(1, status => status.Nodes.Length == 2);
    }

    [Fact]
    public async Task A_pool_of_one_machine_needs_no_key_and_submit_can_wait()
    {
        Assert.Contains(
            "start one with 'hcspins serve --out pool'", (await CommandAsync("submit scan.conf --pool pool", 1)).Errors);
        Assert.Contains("is empty", (await CommandAsync("serve --time-limit 1s --out ", 2)).Errors);
        using var node = Hcspins.Start(["serve", "--out", "pool"], environment: null, Workspace.Root);
        await node.WaitForMessageAsync("Serving");

        Assert.Contains("--set bins=x", (await CommandAsync("submit scan.conf --pool pool --set bins=x", 2)).Errors);
        await CommandAsync("submit scan.conf --pool pool --set bin-size=2 --set thermalization=2 --wait");

        var sweep = Assert.Single((await Workspace.StatusAsync("pool")).GetProperty("sweeps").EnumerateArray());
        Assert.Equal(
            ("scan", "complete", 240), (Text(sweep, "name"), Text(sweep, "state"), sweep.GetProperty("bins_done").GetInt32()));
        Assert.Equal(RunState.Complete, RunStatus.Read(Workspace.PathOf("pool", "scan")).State);
        await CommandAsync("stop pool");
        (await node.ExitAsync()).Expect(0);
    }

    [Fact]
    public async Task A_plain_run_is_controlled_by_its_owner_and_says_once_that_its_file_has_changed()
    {
        using var run = Workspace.Start("--out", "run", "--set", Workspace.Endless, "--set", "replicas = 1", "--workers", "1");
        await run.WaitUntilAsync(() => Directory.Exists(Workspace.PathOf("run", ".control")), "the mailbox");
        Assert.Equal((UnixFileMode)0b111_000_000, File.GetUnixFileMode(Workspace.PathOf("run", ".control")));

        await CommandAsync("pause run --for 1h");
        var paused = await Workspace.StatusAsync("run");
        Assert.Equal(("running", true), (Text(paused, "state"), paused.GetProperty("paused").GetBoolean()));
        await CommandAsync("workers run 2");
        await CommandAsync("resume run");
        await run.WaitUntilAsync(() => RunStatus.Read(Workspace.PathOf("run")).Nodes is [{ Running.Count: 2 }], "two workers");

        File.AppendAllText(Workspace.PathOf("scan.conf"), "\nsizes = [8, 10]");
        await run.WaitForMessageAsync("hcspins apply run scan.conf --set bins=1e8 --set 'replicas = 1'");
        Assert.Contains("seed is 5", (await CommandAsync("apply run scan.conf --set seed=5", 2)).Errors);
        File.Copy(Workspace.PathOf("scan.conf"), Workspace.PathOf("copy.conf"));
        await CommandAsync("apply run copy.conf");

        Assert.Equal(2, (await run.ExitAsync()).Expect(0).Errors.Split("has changed").Length);
        await CommandAsync("run scan.conf --out plain");
        Assert.Equal(Workspace.Tables("plain"), Workspace.Tables("run"));
        Assert.Contains("no hcspins process is using run", (await CommandAsync("stop run", 1)).Errors);
    }

    [Fact]
    public async Task Stop_returns_when_the_run_has_saved_and_let_go_of_its_directory()
    {
        using var run = Workspace.Start("--out", "run", "--set", Workspace.Endless);
        await run.WaitForMessageAsync("Starting");

        await CommandAsync("stop run");

        Assert.False(RunLock.IsHeld(Workspace.PathOf("run")));
        Assert.Contains("Stopped on request", (await run.ExitAsync()).Expect(3).Errors);
        Assert.False(Directory.Exists(Workspace.PathOf("run", ".control")));
    }

    [Fact]
    public async Task A_directory_that_is_closed_to_this_user_is_not_called_unused()
    {
        Directory.CreateDirectory(Workspace.PathOf("closed"), UnixFileMode.None);
        // Root may look anywhere, unless it gives that up.
        var shell = Environment.IsPrivilegedProcess ? "exec setpriv --bounding-set -all --inh-caps -all \"$@\"" : null;
        using var pause = Hcspins.Start(["pause", "closed"], environment: null, Workspace.Root, shell);

        var ended = await pause.ExitAsync();

        Directory.Delete(Workspace.PathOf("closed"));
        Assert.Contains("closed is another user's", ended.Expect(1).Errors);
    }

    [Fact]
    public async Task A_join_that_nobody_answers_gives_up()
    {
        var ended = await CommandAsync(
            $"join {_cluster.AddressOf(0)} --listen {_cluster.AddressOf(1)} --key key --out late --wait 1s", 1);

        Assert.Contains("may be complete already", ended.Errors);
    }

    private static string Text(JsonElement json, string key) => json.GetProperty(key).GetString();

    private async Task<Finished> CommandAsync(string line, int exitCode = 0) =>
        (await Workspace.CommandAsync(line.Split(' '))).Expect(exitCode);
}
