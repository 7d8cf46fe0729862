using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

public sealed class SingleMachineTests : IAsyncDisposable
{
    private const string WithTargets = """
        sizes = [4, 8], models = [{ delta = [0.5pi, 0.7pi] }], thermalization = 20, bin-size = 2, bins = 100000, replicas = 3
        target-error { chi = 1% }
        """;

    private readonly Runs _runs = new();

    public ValueTask DisposeAsync() => _runs.DisposeAsync();

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task A_run_gives_the_results_of_plain_chains(int workers)
    {
        var status = await _runs.RunAsync(Runs.Small, _runs.Options(workers: workers));

        Assert.Equal((RunState.Complete, 1080, 1080, 1.0), (status.State, status.BinsDone, status.BinsTotal, status.Fraction));
        Assert.Empty(_runs.Events);
        _runs.AssertTablesAreThoseOf(Runs.Small);
    }

    [Fact]
    public async Task Growing_and_shrinking_a_sweep_computes_no_bin_twice()
    {
        var made = 0;
        var options = _runs.Options() with { InspectBin = (_, _) => Interlocked.Increment(ref made) };
        string[] edits = ["bins = 40, replicas = 1, sizes = [8, 4]", "", "bins = 17, replicas = 1, sizes = [6]", ""];
        foreach (var text in edits.Select(edit => $"{Runs.Small}\n{edit}"))
        {
            var status = await _runs.RunAsync(text, options);
            Assert.Equal((RunState.Complete, SweepFile.Parse(text).TotalBins), (status.State, status.BinsDone));
            _runs.AssertTablesAreThoseOf(text);
        }
        Assert.Equal(1080, made);
    }

    [Fact]
    public async Task A_stopped_run_keeps_every_bin_that_it_made()
    {
        using var stop = new CancellationTokenSource();
        var (made, lastBin) = (0, 0);
        var options = _runs.Options(workers: 1) with
        {
            InspectBin = (_, bin) =>
            {
                lastBin = Math.Max(lastBin, bin.Index);
                if (++made == 150)
                    stop.Cancel();
            },
        };
        // Endless, so that it cannot be complete before the stop takes effect.
        await using (var run = await SweepRun.StartAsync(SweepFile.Parse(Runs.Small, "bins=1e8"), options, stop.Token))
            Assert.Equal(RunState.Stopped, (await Runs.EndOf(run)).State);
        var stored = RunStatus.Read(_runs.PathOf("run"));
        Assert.Equal((RunState.Stopped, made), (stored.State, stored.BinsDone));
        var text = $"{Runs.Small}\nbins = {lastBin + 10}";

        await _runs.RunAsync(text, options);

        Assert.Equal(SweepFile.Parse(text).TotalBins, made);
        _runs.AssertTablesAreThoseOf(text);
    }

    [Fact]
    public async Task A_chain_that_keeps_crashing_is_reported_and_the_rest_complete()
    {
        var faulty = new ChainId("clock/exclusion/5/2/6x6", 1);
        var options = _runs.Options() with { InspectBin = (chain, _) => Assert.True(chain != faulty, "cosmic ray") };

        var status = await _runs.RunAsync(Runs.Small, options);

        Assert.Equal((RunState.Stopped, 1080 - 90), (status.State, status.BinsDone));
        Assert.Equal(new ChainFailure(faulty.Point, "N=5 p′=2 exclusion L=6", 1, "it crashed 3 times: cosmic ray"),
            Assert.Single(status.Failures));
        Assert.Equal(status.Failures, RunStatus.Read(_runs.PathOf("run")).Failures);
    }

    [Fact]
    public async Task A_chain_that_ran_out_of_memory_says_so_and_keeps_its_checkpoint_when_failed_chains_restart()
    {
        const string Text = "sizes = 4, models = [{ delta = 0.5pi }], thermalization = 0, bin-size = 1, bins = 8";
        await _runs.RunAsync($"{Text}\nbins = 5");
        var made = new List<int>();

        var starved = await _runs.RunAsync(
            Text, _runs.Options() with { InspectBin = (_, _) => throw new InsufficientMemoryException() });
        await _runs.RunAsync(Text, _runs.Options() with { RestartFailed = true, InspectBin = (_, bin) => made.Add(bin.Index) });

        Assert.Equal([5, 6, 7], made);
        Assert.StartsWith("it ran out of memory 3 times", Assert.Single(starved.Failures).Reason);
    }

    [Fact]
    public async Task A_chain_that_crashes_once_goes_on_from_its_checkpoint()
    {
        var made = 0;
        var options = _runs.Options() with { InspectBin = (_, _) => Assert.NotEqual(500, Interlocked.Increment(ref made)) };

        Assert.Equal(RunState.Complete, (await _runs.RunAsync(Runs.Small, options)).State);

        Assert.True(_runs.Heard("crashed"));
        _runs.AssertTablesAreThoseOf(Runs.Small);
    }

    [Fact]
    public async Task A_point_too_large_for_the_memory_is_reported_and_never_started()
    {
        var status = await _runs.RunAsync($"{Runs.Small}\nsizes = [4, 8192]", _runs.Options() with { MemoryBytes = 10 << 20 });

        Assert.Equal(360, status.BinsDone);
        Assert.Equal(
            4, status.Failures.Count(failure => failure.Reason.Contains("10 MB are available", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task Target_errors_stop_at_the_same_bins_whatever_surplus_was_computed(int workers)
    {
        var expected = Runs.Directly(SweepFile.Parse(WithTargets)).Points.Sum(point => point.Bins);

        var status = await _runs.RunAsync(WithTargets, _runs.Options(workers: workers));
        var again = await _runs.RunAsync(
            WithTargets, _runs.Options() with { InspectBin = (_, _) => Assert.Fail("Nothing is left to do.") });

        Assert.InRange(expected, 300, 100_000);
        Assert.All([status, again, RunStatus.Read(_runs.PathOf("run"))], seen =>
            Assert.Equal((RunState.Complete, expected, expected), (seen.State, seen.BinsDone, seen.BinsTotal)));
        Assert.Empty(_runs.Events);
        _runs.AssertTablesAreThoseOf(WithTargets);
    }

    [Fact]
    public async Task Another_process_sees_the_bins_and_the_running_chains_of_a_live_run()
    {
        await _runs.StartAsync($"{Runs.Small}\nbins = 1e7, bin-size = 200", _runs.Options(workers: 1));

        RunStatus? seen = null;
        await Runs.UntilAsync(
            () =>
                (seen = RunStatus.Read(_runs.PathOf("run"))) is { BinsDone: > 0, Eta: not null, Nodes: [{ Running.Count: 1 }] });

        Assert.Equal(RunState.Running, seen!.State);
        await Runs.UntilAsync(() => File.Exists(Path.Combine(_runs.PathOf("run"), "results.csv")));
    }

    [Fact]
    public async Task A_full_disk_ends_the_run_with_a_message_and_it_resumes_to_the_same_results()
    {
        var text = $"{Runs.Small}\nbins = 3000, bin-size = 1";
        using var begin = new ManualResetEventSlim();
        await using (var run = await _runs.StartAsync(text, _runs.Options() with { InspectBin = (_, _) => begin.Wait() }))
        {
            run.Store.Database.Configure("PRAGMA max_page_count = 100");
            begin.Set();
            Assert.Contains("is full", (await Assert.ThrowsAsync<StoreException>(() => Runs.EndOf(run))).Message);
        }

        await _runs.RunAsync(text);

        _runs.AssertTablesAreThoseOf(text);
    }
}
