using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

/// <summary>Only the sweeps that are worked on stay open, and yet every node gets a copy of all.</summary>
public sealed class LongQueueTests : PoolTestBase
{
    private const int Many = 40;
    private const string Tiny = "sizes = [4], models = [{ delta = 0.5pi }], thermalization = 5, bins = 20, bin-size = 2";

    [Fact]
    public async Task Waiting_sweeps_are_closed_and_nothing_writes_to_them()
    {
        var ticks = 0;
        var pool = await ServeAsync(Places.Options("pool", workers: 1) with { IsWorkingTime = () => ++ticks > 0 });
        await SubmitAsync(pool, $"{Endless}\nname = first");
        await SubmitManyAsync(pool, Endless, priority: -1);
        var waiting = Enumerable.Range(0, Many).Select(number => Places.PathOf($"pool/s{number}")).ToList();
        await Runs.UntilAsync(() => waiting.TrueForAll(sweep => RunStore.Exists(sweep) && !RunLock.IsHeld(sweep)));
        List<DateTime> Written() => waiting.ConvertAll(sweep => File.GetLastWriteTimeUtc(Path.Combine(sweep, RunStore.FileName)));
        var (written, before) = (Written(), ticks);

        await Runs.UntilAsync(() => ticks > before + 3 && SweepOf(pool, "first")!.BinsDone > 0);

        Assert.Equal(written, Written());
        Assert.Equal(Many, pool.Status.Sweeps.Count(sweep => sweep.State == SweepState.Queued));
        Assert.Equal(
            pool.Status.Sweeps.Select(sweep => sweep.Name),
            PoolDirectory.ReadStatus(pool.Directory).Sweeps.Select(sweep => sweep.Name));
    }

    [Fact]
    public async Task A_waiting_sweep_counts_as_running_and_no_plain_run_may_take_it()
    {
        var pool = await ServeAsync(Places.Options("pool", workers: 1));
        await SubmitAsync(pool, $"{Endless}\nname = first");
        await SubmitAsync(pool, Runs.Small);
        var waiting = Places.PathOf("pool/small");
        await Runs.UntilAsync(() => RunStore.Exists(waiting) && !RunLock.IsHeld(waiting));

        var refusal = await Assert.ThrowsAsync<StoreException>(() => Places.StartAsync(Runs.Small, Places.Options("pool/small")));

        Assert.Contains("in a pool's queue", refusal.Message);
        Assert.Equal(RunState.Running, RunStatus.Read(waiting).State);
    }

    [Fact]
    public async Task A_new_node_copies_finished_cancelled_and_waiting_sweeps_from_behind_an_endless_one()
    {
        var first = Places.Node("a", workers: 1);
        var old = await ServeAsync(first);
        await SubmitManyAsync(old, Tiny);
        await SubmitAsync(old, $"{Runs.Small}\nname = targets, target-error {{ chi = 20% }}");
        await UntilOverAsync(old);
        foreach (var (name, priority) in new[] { ("cancelled", 1), ("overtaken", 2), ("endless", 3) })
        {
            await SubmitAsync(old, $"{Endless}\nname = {name}", priority);
            await Runs.UntilAsync(() => BinsIn($"a/{name}") > 0);
        }
        await DoAsync(old, new CancelRequest("cancelled"));
        await PauseAsync(old);

        var computed = 0;
        var fresh = await ServeAsync(Places.Node("b", workers: 0, first) with { InspectBin = (_, _) => computed++ });

        await Runs.UntilAsync(() => fresh.Status.Sweeps.Count(sweep => sweep.State == SweepState.Complete) == Many + 1);
        await Runs.UntilAsync(
            () => BinsIn("b/cancelled") == BinsIn("a/cancelled") && BinsIn("b/overtaken") == BinsIn("a/overtaken"));
        Places.AssertTablesAreThoseOf(Tiny, "b/s0", $"b/s{Many - 1}");
        Assert.Equal((0, SweepState.Cancelled), (computed, SweepOf(fresh, "cancelled")!.State));
    }

    private static Task SubmitManyAsync(Pool pool, string text, int? priority = null) =>
        Task.WhenAll(Enumerable.Range(0, Many).Select(number => SubmitAsync(pool, $"{text}\nname = s{number}", priority)));

    private long BinsIn(string sweep) =>
        PoolDirectory.CountSavedBins(Path.GetDirectoryName(Places.PathOf(sweep))!, Path.GetFileName(sweep));
}
