using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli.Tests;

public sealed class RunDirectoryTests : IDisposable
{
    private readonly Workspace _workspace = new("sizes = [4], models = [{ delta = 0.5pi }], thermalization = 5, bin-size = 2");

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task A_run_is_found_by_its_name_or_its_file_and_goes_on_with_its_stored_settings()
    {
        Assert.Contains("there is no run in runs", (await _workspace.CommandAsync("status", "scan.conf")).Expect(2).Errors);
        (await _workspace.RunAsync("--set", "bins=7", "--set", "seed=5")).Expect(0);
        Assert.Contains("is whole: 7 bins", (await _workspace.CommandAsync("verify", "scan.conf")).Expect(0).Output);
        File.Delete(_workspace.PathOf("scan.conf"));

        (await _workspace.CommandAsync("run", "scan", "--set", "bins=9")).Expect(0);
        (await _workspace.CommandAsync("run", Path.Combine("runs", "scan"), "--set", "bins=9")).Expect(0);

        using var store = RunStore.OpenReadOnly(_workspace.PathOf("runs", "scan"));
        Assert.Equal(["bins=7", "seed=5", "bins=9"], store.Sweep.Source.Overrides);
        Assert.Equal((5, 9), (store.Sweep.Seed, store.BinCount(store.Sweep.Points[0], 0)));

        // A backup that has lost its store must not pass for the run of the same name.
        Directory.CreateDirectory(_workspace.PathOf("scan"));
        Assert.Contains("scan holds no run", (await _workspace.CommandAsync("verify", "scan")).Expect(2).Errors);
    }

    [Theory]
    [InlineData("verify pool")]
    [InlineData("report pool")]
    [InlineData("export pool --format bins --out bins.csv")]
    [InlineData("backup pool --out copy")]
    [InlineData("merge pool --out copy")]
    public async Task A_command_that_needs_a_run_lists_those_of_a_pool(string arguments)
    {
        foreach (var folder in new[] { ".pool", "scan" })
            File.WriteAllText(Path.Combine(Directory.CreateDirectory(_workspace.PathOf("pool", folder)).FullName, "run.db"), "");

        var refused = (await _workspace.CommandAsync(arguments.Split(' '))).Expect(2);

        Assert.EndsWith($"These hold a run: {Path.Combine("pool", "scan")}\n", refused.Errors);
    }

    [Theory]
    [InlineData("status scna", 2, "Did you mean runs/scan?")]
    [InlineData("stop runs/scna", 1, "Did you mean runs/scan?")]
    [InlineData("resume scan", 1, "a stopped run goes on with 'hcspins run runs/scan'")]
    [InlineData("report runs", 2, "These hold a run: runs/other, runs/scan")]
    [InlineData("stop ", 2, "the name of the directory is empty")]
    [InlineData("status ", 2, "the name of the directory is empty")]
    [InlineData("status elsewhere", 2, "there is no run.db with a sweep in it")]
    public async Task A_command_that_finds_no_run_says_what_may_be_meant(string arguments, int exitCode, string ending)
    {
        foreach (var run in new[] { "scan", "other" })
            File.WriteAllText(Path.Combine(Directory.CreateDirectory(_workspace.PathOf("runs", run)).FullName, "run.db"), "");

        Assert.EndsWith(ending + "\n", (await _workspace.CommandAsync(arguments.Split(' '))).Expect(exitCode).Errors);
    }
}
