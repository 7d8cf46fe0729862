using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

public sealed class LongStartTests
{
    [Fact]
    public async Task A_run_stops_in_the_middle_of_a_disordered_start()
    {
        await using var runs = new Runs();
        using var stop = new CancellationTokenSource();
        var sweep = SweepFile.Parse("sizes = [8192], models = [{ N = 7, p-prime = 2 }], start = disordered");
        await using var run = await SweepRun.StartAsync(sweep, runs.Options(workers: 1), stop.Token);
        await Runs.UntilAsync(() => run.Status.Nodes is [{ Running.Count: 1 }]);

        await stop.CancelAsync();

        Assert.Equal(RunState.Stopped, (await Runs.EndOf(run)).State);
        Assert.Empty(runs.Events);
        // A start that was seen through would have left a checkpoint.
        Assert.Null(run.Store.LoadChain(sweep.Points[0], 0));
    }
}
