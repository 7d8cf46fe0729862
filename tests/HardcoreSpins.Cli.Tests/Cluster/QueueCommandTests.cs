using HardcoreSpins.Actors;

namespace HardcoreSpins.Cli.Tests;

public sealed class QueueCommandTests : IDisposable
{
    private const string Sweep = "sizes = [8], models = [{ delta = 0.5pi }], bins = 1e8";

    private readonly Workspace _workspace = new(Sweep);
    private readonly Hcspins _node;

    public QueueCommandTests() => _node = Hcspins.Start(["serve", "--out", "pool", "--workers", "1"], null, _workspace.Root);

    private QueuedSweep[] Queue => PoolDirectory.ReadStatus(_workspace.PathOf("pool")).Sweeps;

    public void Dispose()
    {
        _node.Dispose();
        _workspace.Dispose();
    }

    [Fact]
    public async Task A_wait_outlasts_an_edit_and_fails_when_its_sweep_is_replaced()
    {
        await _node.WaitForMessageAsync("Serving");
        Directory.CreateDirectory(_workspace.PathOf("theirs"));
        File.WriteAllText(_workspace.PathOf("theirs", "scan.conf"), "sizes = [4], models = [{ delta = 0.3pi }], bins = 20");
        using var waiting = Hcspins.Start(["submit", "scan.conf", "--pool", "pool", "--wait"], null, _workspace.Root);
        await waiting.WaitForMessageAsync("is queued");

        await CommandAsync("submit scan.conf --pool pool --set sizes=[8,10]");
        var refused = await CommandAsync("submit theirs/scan.conf --pool pool", exitCode: 2);
        var notTheirs = await CommandAsync("cancel theirs/scan.conf --pool pool", exitCode: 2);
        Assert.False(waiting.HasExited);
        await CommandAsync("submit theirs/scan.conf --pool pool --force --wait");

        Assert.Contains("has no point in common with this one. Give yours another name", refused.Errors);
        Assert.Contains("is another one than theirs/scan.conf", notTheirs.Errors);
        Assert.Contains("scan was replaced by another sweep of that name", (await waiting.ExitAsync()).Expect(1).Errors);
    }

    [Fact]
    public async Task A_sweep_is_known_by_its_name_in_either_spelling_its_file_or_its_directory()
    {
        await _node.WaitForMessageAsync("Serving");
        File.WriteAllText(_workspace.PathOf("kagome\u0301.conf"), Sweep);
        await CommandAsync("submit scan.conf --pool pool");
        await CommandAsync("submit kagome\u0301.conf --pool pool");

        await CommandAsync("priority kagom\u00e9 5 --pool pool");
        await CommandAsync("priority scan.conf -3 --pool pool");
        Assert.Equal([("kagome\u0301", 5), ("scan", -3)], Queue.Select(sweep => (sweep.Name, sweep.Priority)));
        Assert.Contains("the priority", (await CommandAsync("priority scan high --pool pool", exitCode: 2)).Errors);
        Assert.Contains("cancel it first", (await CommandAsync("remove scan --pool pool", exitCode: 2)).Errors);
        await CommandAsync("cancel pool/scan/ --pool pool");
        await CommandAsync("cancel kagome\u0301.conf --pool pool");
        Assert.All(Queue, sweep => Assert.Equal(SweepState.Cancelled, sweep.State));
        await CommandAsync("remove scan --pool pool");

        Assert.Equal("kagome\u0301", Assert.Single(Queue).Name);
        Assert.False(Directory.Exists(_workspace.PathOf("pool", "scan")));
        Assert.True(File.Exists(_workspace.PathOf("scan.conf")));
    }

    private async Task<Finished> CommandAsync(string line, int exitCode = 0) =>
        (await _workspace.CommandAsync(line.Split(' '))).Expect(exitCode);
}
