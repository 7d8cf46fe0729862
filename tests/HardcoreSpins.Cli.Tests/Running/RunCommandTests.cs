using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli.Tests;

public sealed class RunCommandTests : IDisposable
{
    private const string Sweep = """
        sizes = [8, 12, 16]
        models = [{ N = 3, p-prime = 2 }]
        thermalization = 200, bins = 100, bin-size = 20
        fit { min-size = 8 }
        """;

    private readonly Workspace _workspace = new(Sweep);

    [Fact]
    public async Task A_run_prints_its_results_alone_on_standard_output_and_status_repeats_them()
    {
        var run = (await _workspace.RunAsync()).Expect(0);

        Assert.Matches(@"N=3 p′=2 exclusion +16 +100 +\d+\.\d+\(\d+\)", run.Output);
        Assert.Matches(@"η.*\nN=3 p′=2 exclusion +0\.3\d+\(\d+\)", run.Output);
        Assert.StartsWith("model ", run.Output);
        Assert.DoesNotContain('\u001b', run.Output + run.Errors);
        Assert.All(["run.db", "results.csv", "exponents.csv", "fits.csv", "report.html"], file =>
            Assert.True(File.Exists(_workspace.PathOf("runs", "scan", file)), file));

        var status = (await _workspace.CommandAsync("status", "runs/scan")).Expect(0).Output;
        Assert.StartsWith("scan: complete, 100%, 300 of 300 bins", status);
        Assert.EndsWith(run.Output, status);

        var json = await _workspace.StatusAsync("runs/scan");
        Assert.Equal(
            "complete 300 300", $"{json.GetProperty("state")} {json.GetProperty("bins_done")} {json.GetProperty("bins_total")}");
        Assert.Contains($",{json.GetProperty("points")[2].GetProperty("chi")},",
            File.ReadLines(_workspace.PathOf("runs/scan/results.csv")).Last());

        var refused = (await _workspace.RunAsync("--set", "bin-size=30", "--dry-run")).Expect(2);
        Assert.Matches("bin-size .* 30, .* 20", refused.Errors);
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public async Task A_signal_saves_the_run_and_exits_with_3(string signal)
    {
        using var process = _workspace.Start("--out", "run", "--workers", "1", "--set", Workspace.Endless);
        await process.WaitUntilAsync(() => _workspace.StoredBins("run") > 0, "the first bins");
        Assert.Equal("running", (await _workspace.StatusAsync("run")).GetProperty("state").GetString());

        process.Signal(signal);

        await AssertStoppedAsync((await process.ExitAsync()).Expect(3), "on request");
    }

    [Fact]
    public async Task A_time_limit_saves_the_run_and_its_tables()
    {
        // On a busy machine a short limit can pass before the first bin.
        for (var seconds = 2; ; seconds *= 2)
        {
            var finished = (await _workspace.RunAsync(
                "--out", "run", "--workers", "1", "--set", Workspace.Endless, "--time-limit", $"{seconds}s")).Expect(3);
            if (_workspace.StoredBins("run") == 0 && seconds < 60)
                continue;
            await AssertStoppedAsync(finished, "at the time limit");
            return;
        }
    }

    [Fact]
    public async Task A_dry_run_lists_the_points_and_their_cost_and_writes_nothing()
    {
        var output = (await _workspace.RunAsync("--dry-run", "--workers", "2", "--set", "sizes=8,4096", "--set", "name=../../up"))
            .Expect(0).Output;

        Assert.Matches(@"^\.\./\.\./up: 2 points of 1 model, seed 1, in runs/up-[0-9a-f]{8}\n", output);
        Assert.Matches(@"exclusion +4096 +hybrid", output);
        Assert.Matches(@"Time +\d.* on 2 workers.*\nDisk +[\d.]+ MB", output);
        Assert.Equal([_workspace.PathOf("scan.conf")], Directory.GetFileSystemEntries(_workspace.Root));
    }

    [Fact]
    public void Every_shipped_sweep_reads_without_a_warning()
    {
        var files = Directory.GetFiles(Repository.PathOf("hocon"), "*.conf", SearchOption.AllDirectories)
            .Where(file => !file.Contains("akka")).ToList();

        Assert.Contains(Repository.PathOf("hocon", "quickstart.conf"), files);
        Assert.All(files, file => Assert.Empty(SweepFile.Read(file).Warnings));
    }

    public void Dispose() => _workspace.Dispose();

    private async Task AssertStoppedAsync(Finished finished, string reason)
    {
        var status = await _workspace.StatusAsync("run");
        var binsInTable = File.ReadLines(_workspace.PathOf("run", "results.csv")).Skip(1)
            .Sum(row => Convert.ToInt64(row.Split(',')[7], null));

        Assert.Equal("stopped", status.GetProperty("state").GetString());
        Assert.Equal(status.GetProperty("bins_done").GetInt64(), binsInTable);
        Assert.Matches($"Stopped {reason} after .*, with {binsInTable:N0} of 300,000,000 bins saved", finished.Errors);
    }
}
