namespace HardcoreSpins.Cli.Tests;

public sealed class KillTests : IDisposable
{
    private const int Kills = 20;
    private const int KillsInMidRun = 3;

    // Longer bins, so that the run outlives several commits.
    private readonly Workspace _workspace =
        new(MixedSweep.Text.Replace("bin-size = 2", "bin-size = 40").Replace("0.6%", "0.1%").Replace("0.35%", "0.12%"));
    private readonly Random _random = new(9);

    [Fact]
    public async Task Twenty_kills_at_random_moments_change_no_byte()
    {
        (await _workspace.RunAsync("--out", "undisturbed", "--workers", "2")).Expect(0);
        var (kills, killsInMidRun) = (0, 0);

        // Where a kill lands depends on the machine's speed, so it may take more of them.
        bool WantsMore() => kills < Kills || (killsInMidRun < KillsInMidRun && kills < 3 * Kills);

        // A fast machine may finish a run between two kills, and then begins another.
        for (var attempt = 0; WantsMore(); attempt++)
        {
            var run = $"killed-{attempt}";
            for (; WantsMore() && await KillAsync(run); kills++)
                killsInMidRun += _workspace.StoredBins(run) is > 0 and var bins && bins < _workspace.StoredBins("undisturbed")
                    ? 1
                    : 0;

            (await _workspace.RunAsync("--out", run)).Expect(0);
            Assert.Equal(_workspace.Tables("undisturbed"), _workspace.Tables(run));
        }

        Assert.InRange(killsInMidRun, KillsInMidRun, kills);
    }

    public void Dispose() => _workspace.Dispose();

    /// <summary>Kills a run as it starts up, as it begins to work or just after a commit. False if it finished first.</summary>
    private async Task<bool> KillAsync(string run)
    {
        var before = _workspace.StoredBins(run);
        using var process = _workspace.Start("--out", run, "--workers", "1");
        var phase = _random.Next(4);
        if (phase >= 1)
            await process.WaitForMessageAsync(" scan in ");
        if (phase == 3)
            await process.WaitUntilAsync(() => process.HasExited || _workspace.StoredBins(run) > before, "a commit");
        await Task.Delay(_random.Next(700), TestContext.Current.CancellationToken);

        process.Kill();
        var finished = await process.ExitAsync();
        Assert.True(finished.ExitCode is 0 or 128 + 9, finished.ToString());
        Assert.InRange(_workspace.StoredBins(run), before, long.MaxValue);
        return finished.ExitCode != 0;
    }
}
