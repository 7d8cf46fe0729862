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
        Hcspins[] nodes = [.. Enumerable.Range(0, 3).Select(_cluster.Serve)];
        Task UntilAsync(int node, Func<PoolStatus, bool> condition) => nodes[node].WaitUntilAsync(
            () => PoolHome.IsPool(_cluster.DirectoryOf(node)) && condition(PoolHome.ReadStatus(_cluster.DirectoryOf(node))),
            "the pool");
        await UntilAsync(1, status => status.Nodes.Count(node => node.State == NodeState.Up) == 3);

        // The first two are endless until they are edited.
        await CommandAsync($"submit scan.conf --pool node0 --set name=one --set {Workspace.Endless}");
        await CommandAsync($"submit scan.conf --pool node1 --set name=two --set seed=2 --set {Workspace.Endless} --priority 1");
        await CommandAsync("submit scan.conf --pool node2 --set name=three --set seed=3");
        await UntilAsync(0, status => status.Sweeps is [{ Name: "two", BinsDone: > 0 }, _, _]);
        await CommandAsync("pause node0 --all");
        Assert.All([0, 1, 2], node => Assert.True(
            PoolHome.ReadStatus(_cluster.DirectoryOf(node))
                .Nodes.Single(seen => seen.IsSelf) is { IsPaused: true, Running: [] }));
        await CommandAsync("cancel two --pool node0");
        await UntilAsync(2, status => status.Sweeps.Any(sweep => sweep.State == SweepState.Cancelled));
        await CommandAsync("apply node2 scan.conf --set name=one --set bins=80");
        await CommandAsync("submit scan.conf --pool node2 --set name=two --set seed=2 --set bins=70");
        await CommandAsync("resume node1 --all");
        Array.ForEach(nodes, node => node.Kill());
        nodes = [.. Enumerable.Range(0, 3).Select(_cluster.Serve)];

        for (var node = 0; node < 3; node++)
            await UntilAsync(node, status => status.Sweeps.Count(sweep => sweep.State == SweepState.Complete) == 3);
        (string, string)[] plain = [("one", "--set bins=80"), ("two", "--set seed=2 --set bins=70"), ("three", "--set seed=3")];
        foreach (var (name, settings) in plain)
        {
            await CommandAsync($"run scan.conf --out {name} {settings}");
            Assert.All([0, 1, 2], node => Assert.Equal(Workspace.Tables(name), Workspace.Tables($"node{node}/{name}")));
            Assert.True(File.Exists(Workspace.PathOf("node1", name, "report.html")));
        }
        await CommandAsync($"stop node0 --node {_cluster.AddressOf(2)}");
        (await nodes[2].ExitAsync()).Expect(0);
        await UntilAsync(0, status => status.Nodes.Any(node => node.State != NodeState.Up));
        await CommandAsync($"forget node0 {_cluster.AddressOf(2)}");
        await UntilAsync(1, status => status.Nodes.Length == 2);
    }

    [Fact]
    public async Task A_pool_of_one_machine_needs_no_key_and_submit_can_wait()
    {
        Assert.Contains(
            "start one with 'hcspins serve --out pool'", (await CommandAsync("submit scan.conf --pool pool", 1)).Errors);
        using var node = Hcspins.Start(["serve", "--out", "pool"], environment: null, Workspace.Root);
        await node.WaitForMessageAsync("Serving");

        Assert.Contains("--set bins=x", (await CommandAsync("submit scan.conf --pool pool --set bins=x", 2)).Errors);
        await CommandAsync("submit scan.conf --pool pool --wait");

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
        using var run = Workspace.Start("--out", "run", "--set", Workspace.Endless, "--workers", "1");
        await run.WaitUntilAsync(() => Directory.Exists(Workspace.PathOf("run", ".control")), "the mailbox");
        Assert.Equal((UnixFileMode)0b111_000_000, File.GetUnixFileMode(Workspace.PathOf("run", ".control")));

        await CommandAsync("pause run --for 1h");
        var paused = await Workspace.StatusAsync("run");
        Assert.Equal(("running", true), (Text(paused, "state"), paused.GetProperty("paused").GetBoolean()));
        await CommandAsync("workers run 2");
        await CommandAsync("resume run");
        await run.WaitUntilAsync(() => RunStatus.Read(Workspace.PathOf("run")).Nodes is [{ Running.Count: 2 }], "two workers");

        File.AppendAllText(Workspace.PathOf("scan.conf"), "\nsizes = [8, 10]");
        await run.WaitForMessageAsync("hcspins apply run scan.conf");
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
