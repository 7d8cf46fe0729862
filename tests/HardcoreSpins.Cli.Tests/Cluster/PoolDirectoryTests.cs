namespace HardcoreSpins.Cli.Tests;

public sealed class PoolDirectoryTests : IDisposable
{
    private readonly Workspace _workspace = new("sizes = [4], models = [{ delta = 0.5pi }], thermalization = 5, bin-size = 2");

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task A_sweeps_directory_shows_its_place_in_the_queue_and_stands_for_the_pool()
    {
        using var node = Hcspins.Start(["serve", "--out", "pool", "--workers", "1"], environment: null, _workspace.Root);
        await node.WaitForMessageAsync("Serving");
        await CommandAsync("submit scan.conf --pool pool --wait");

        await CommandAsync("pause pool/scan");
        await CommandAsync($"submit scan.conf --pool pool --set name=first --set {Workspace.Endless}");
        await CommandAsync("submit scan.conf --pool pool --set name=second");
        await node.WaitUntilAsync(() => Sweeps.RunStore.Exists(_workspace.PathOf("pool", "second")), "the second sweep");

        Assert.StartsWith("second: queued, ", (await CommandAsync("status pool/second")).Output);
        var last = (await _workspace.StatusAsync("pool/second")).EnumerateObject().Last();
        Assert.Equal(("queue_state", "queued"), (last.Name, last.Value.GetString()));
        Assert.Contains("Did you mean", (await CommandAsync("stop pool/scna", 1)).Errors);
        await CommandAsync("stop pool/scan");
        (await node.ExitAsync()).Expect(3);

        Assert.StartsWith("second: stopped, ", (await CommandAsync("status pool/second")).Output);
        Assert.Matches("'hcspins serve --out .*pool'", (await CommandAsync("resume pool/scan", 1)).Errors);
        Assert.DoesNotContain("These hold", (await CommandAsync("resume pool", 1)).Errors);
        Assert.Matches("These hold a run: pool.first, pool.scan, pool.second", (await CommandAsync("verify pool", 2)).Errors);
        File.WriteAllText(_workspace.PathOf("pool", ".pool", "run.db"), new string('x', 5000));
        Assert.StartsWith("scan: complete, ", (await CommandAsync("status pool/scan")).Output);
    }

    private async Task<Finished> CommandAsync(string line, int exitCode = 0) =>
        (await _workspace.CommandAsync(line.Split(' '))).Expect(exitCode);
}
