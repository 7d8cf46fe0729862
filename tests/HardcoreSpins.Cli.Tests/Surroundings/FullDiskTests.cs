using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli.Tests;

/// <summary>A full disk is when users most need the controls, and an honest status.</summary>
public sealed class FullDiskTests : IDisposable
{
    private readonly Workspace _workspace = new("sizes = [8], models = [{ delta = 0.5pi }], thermalization = 5, bins = 20");
    private readonly Dictionary<string, string> _environment;

    public FullDiskTests()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The full disk is a library that only Linux preloads.");
        var library = _workspace.PathOf("full_disk.so");
        CCompiler.BuildLibrary(Repository.PathOf("tests", "HardcoreSpins.Cli.Tests", "Surroundings", "full_disk.c"), library);
        _environment = new() { ["LD_PRELOAD"] = library };
    }

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task A_pool_takes_its_controls_shows_only_saved_bins_and_saves_its_queue_once_there_is_room()
    {
        using var node = Hcspins.Start(["serve", "--out", "pool", "--workers", "1"], _environment, _workspace.Root);
        await node.WaitForMessageAsync("Serving");
        await CommandAsync("submit scan.conf --pool pool --set name=old --wait");
        await CommandAsync($"submit scan.conf --pool pool --set {Workspace.Endless}");
        await node.WaitUntilAsync(() => _workspace.StoredBins("pool/scan") > 0, "a saved bin");

        Fill();
        await node.WaitForMessageAsync("scan failed: the disk that holds");
        await node.WaitForMessageAsync("the pool's disk is full");
        var pausedForAWhile = await CommandAsync("pause pool --for 1h", exitCode: 1);
        var paused = await CommandAsync("pause pool");
        var cancelled = await CommandAsync("cancel scan --pool pool", exitCode: 1);
        await CommandAsync("remove old --pool pool", exitCode: 1);
        var status = await _workspace.StatusAsync("pool");

        Assert.Contains("the pause is in effect, but not saved", pausedForAWhile.Errors);
        Assert.Contains("is paused", paused.Errors);
        Assert.Contains("in effect, but not saved: the pool's disk is full", cancelled.Errors);
        Assert.False(Directory.Exists(_workspace.PathOf("pool", "old")));
        Assert.Contains(
            "the pool's disk is full", status.GetProperty("events").EnumerateArray().Last().GetProperty("text").GetString());
        Assert.Equal(_workspace.StoredBins("pool/scan"), status.GetProperty("sweeps")[1].GetProperty("bins_done").GetInt64());

        File.Delete(_workspace.PathOf("full"));
        await node.WaitForMessageAsync("has room again");
        Fill();
        await CommandAsync("stop pool");
        (await node.ExitAsync()).Expect(0);
        var saved = Assert.Single(PoolDirectory.ReadStatus(_workspace.PathOf("pool")).Sweeps);
        Assert.Equal((SweepState.Cancelled, _workspace.StoredBins("pool/scan")), (saved.State, saved.BinsDone));
    }

    [Fact]
    public async Task A_node_that_was_displaced_while_its_disk_was_full_does_not_save_over_its_successor()
    {
        using var node = Hcspins.Start(["serve", "--out", "pool", "--workers", "1"], _environment, _workspace.Root);
        await node.WaitForMessageAsync("Serving");
        await CommandAsync("pause pool");
        await CommandAsync($"submit scan.conf --pool pool --set {Workspace.Endless}");
        Fill();
        await CommandAsync("priority scan 3 --pool pool", exitCode: 1);
        node.Signal("STOP");
        File.Delete(_workspace.PathOf("full"));
        var queue = _workspace.PathOf("pool", ".pool");
        File.Delete(Path.Combine(queue, RunLock.FileName));
        using (var successor = new NoteStore(queue, Patience.Default))
        {
            successor.Write("successor", "was here");
            Assert.Null(successor.TrySave());
        }
        var saved = File.ReadAllBytes(Path.Combine(queue, RunStore.FileName));

        node.Signal("CONT");

        Assert.Contains("another process has taken over", (await node.ExitAsync()).Expect(1).Errors);
        Assert.Equal(saved, File.ReadAllBytes(Path.Combine(queue, RunStore.FileName)));
    }

    [Fact]
    public async Task A_plain_run_can_be_stopped_and_says_why_it_could_not_save()
    {
        using var run =
            Hcspins.Start(["run", "scan.conf", "--out", "run", "--set", Workspace.Endless], _environment, _workspace.Root);
        await run.WaitForMessageAsync("Starting");
        await CommandAsync("pause run");

        Fill();
        var stopped = await Hcspins.RunAsync(["stop", "run"], _environment, _workspace.Root);

        // It may have ended by itself, at a last write of its status.
        Assert.Matches("has saved and stopped|could not save|no hcspins process|ended before it had answered", stopped.Errors);
        Assert.Contains("space", (await run.ExitAsync()).Expect(1).Errors);
    }

    private void Fill() => File.WriteAllText(_workspace.PathOf("full"), "");

    private async Task<Finished> CommandAsync(string line, int exitCode = 0) =>
        (await Hcspins.RunAsync(line.Split(' '), _environment, _workspace.Root)).Expect(exitCode);
}
