using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

/// <summary>No order loses or displaces work without a word, and each holds through restarts.</summary>
public sealed class QueueOrderTests : PoolTestBase
{
    private const string Unrelated = $"{Runs.Small}\nmodels = [{{ delta = 0.3pi }}]";

    [Theory]
    [InlineData(Unrelated, "has no point in common with this one")]
    [InlineData($"{Runs.Small}\nseed = 2", "has the seed 1, where this one has 2")]
    public async Task An_unrelated_sweep_replaces_one_of_its_name_only_by_force(string other, string reason)
    {
        var pool = await ServeAsync(Places.Options("pool") with { IsWorkingTime = () => false });
        await SubmitAsync(pool, Runs.Small);

        var refusals =
            await Task.WhenAll(AskAsync(pool, Submission(other)), AskAsync(pool, Submission(other) with { IsEdit = true }));

        Assert.All(refusals, reply => Assert.Contains(reason, reply.Refusal));
        Assert.Equal(Runs.Small, PoolDirectory.ReadEntry(pool.Directory, "small")!.Record.Text);
        await DoAsync(pool, Submission(other) with { IsForced = true });
        Assert.Equal(other, PoolDirectory.ReadEntry(pool.Directory, "small")!.Record.Text);
    }

    [Fact]
    public async Task Of_seeds_that_are_submitted_at_once_under_one_name_all_but_one_are_refused()
    {
        var pool = await ServeAsync(Places.Options("pool") with { IsWorkingTime = () => false });

        var replies =
            await Task.WhenAll(Enumerable.Range(0, 6).Select(seed => AskAsync(pool, Submission($"{Runs.Small}\nseed = {seed}"))));

        var accepted = Assert.Single(replies.Index(), reply => reply.Item.Refusal is null);
        Assert.Equal(accepted.Index, PoolDirectory.ReadEntry(pool.Directory, "small")!.Record.Seed);
    }

    [Fact]
    public async Task A_name_is_one_sweep_however_its_accents_are_encoded()
    {
        var pool = await ServeAsync(Places.Options("pool"));
        await SubmitAsync(pool, $"{Runs.Small}\nname = kagom\u00e9");

        await SubmitAsync(pool, $"{Runs.Small}\nname = kagome\u0301, bins = 100");
        var capital = await AskAsync(pool, Submission($"{Runs.Small}\nname = KAGOME\u0301"));

        var sweep = Assert.Single(pool.Status.Sweeps);
        Assert.Equal(("kagom\u00e9", 6 * 2 * 100), (sweep.Name, sweep.BinsTotal));
        Assert.Contains("differ by more than their case", capital.Refusal);
    }

    [Fact]
    public async Task A_removal_reaches_a_node_that_was_away_and_frees_the_name()
    {
        var (first, second) = TwoNodes();
        var (a, b) = (await ServeAsync(first), await ServeAsync(second));
        await SubmitAsync(a, $"{Runs.Small}\nseed = 2");
        await SubmitAsync(a, $"{Runs.Small}\nname = gone");
        await Runs.UntilAsync(() => b.Status.Sweeps.Length == 2);
        await UntilOverAsync(a, b);
        await b.DisposeAsync();

        await DoAsync(a, new RemoveRequest("gone"));
        await DoAsync(a, new RemoveRequest("small"));
        Assert.Equal([".pool"], Directory.GetFileSystemEntries(a.Directory).Select(Path.GetFileName));
        await SubmitAsync(a, Runs.Small);
        b = await ServeAsync(second);

        await Runs.UntilAsync(() => b.Status.Sweeps.Length == 1 && !Directory.Exists(Places.PathOf("b/gone")));
        await UntilOverAsync(a, b);
        Places.AssertTablesAreThoseOf(Runs.Small, "a/small", "b/small");
        Assert.Equal([".pool", "small"], Directory.GetFileSystemEntries(b.Directory).Select(Path.GetFileName).Order());
    }

    [Fact]
    public async Task Only_a_sweep_that_needs_no_more_work_can_be_removed()
    {
        var pool = await ServeAsync(Places.Options("pool"));
        await SubmitAsync(pool, Endless);

        Assert.Contains("cancel it first", (await AskAsync(pool, new RemoveRequest("small"))).Refusal);
        Assert.Contains("has no sweep 'other'", (await AskAsync(pool, new RemoveRequest("other"))).Refusal);
        await DoAsync(pool, new CancelRequest("small"));
        await DoAsync(pool, new RemoveRequest("small"));

        Assert.Empty(PoolDirectory.ReadStatus(pool.Directory).Sweeps);
        Assert.False(Directory.Exists(Places.PathOf("pool/small")));
    }

    [Fact]
    public void A_directory_whose_deletion_a_kill_has_cut_short_is_deleted_at_the_next_start()
    {
        PoolHome Home() => new(Places.PathOf("pool"), new EventLog(null), Patience.Default, (_, _) => { });
        var directory = Places.PathOf("pool/small");
        RunStore.OpenWritable(directory).Dispose();
        using (var killed = Home())
            killed.Save(new SaveQueue(SweepQueue.Empty, Removed: ["small"]));

        using (var next = Home())
            next.Load();
        Assert.False(Directory.Exists(directory));

        RunStore.OpenWritable(directory).Dispose();
        using (var later = Home())
            later.Load();
        Assert.True(Directory.Exists(directory));
    }

    [Fact]
    public async Task A_deleted_sweep_is_not_called_complete_nor_computed_again_but_another_node_restores_it()
    {
        var (first, second) = TwoNodes();
        var (a, b) = (await ServeAsync(first), await ServeAsync(second));
        await SubmitAsync(a, Runs.Small);
        await Runs.UntilAsync(() => b.Status.Sweeps.Length == 1);
        await UntilOverAsync(a, b);
        await Task.WhenAll(a.DisposeAsync().AsTask(), b.DisposeAsync().AsTask());

        Directory.Delete(Places.PathOf("a/small"), recursive: true);
        Assert.Equal(SweepSummary.DeletedReason, Assert.Single(PoolDirectory.ReadStatus(a.Directory).Sweeps).Reason);
        var computed = 0;
        a = await ServeAsync(first with { InspectBin = (_, _) => computed++ });
        await SubmitAsync(a, $"{Runs.Small}\nname = later, sizes = [4], replicas = 1, models = [{{ delta = 0.5pi }}]");
        await UntilOverAsync(a);
        Assert.Equal((SweepState.Failed, 0, 90), (SweepOf(a, "small")!.State, SweepOf(a, "small")!.BinsDone, computed));

        await ServeAsync(second);
        await Runs.UntilAsync(() => SweepOf(a, "small")!.State == SweepState.Complete);
        Places.AssertTablesAreThoseOf(Runs.Small, "a/small");
        Assert.Equal(90, computed);
    }

    [Fact]
    public async Task A_removal_spares_the_files_that_a_user_has_put_beside_the_sweep()
    {
        var pool = await ServeAsync(Places.Options("pool"));
        await SubmitAsync(pool, Runs.Small);
        await UntilOverAsync(pool);
        File.WriteAllText(Places.PathOf("pool/small/thesis.tex"), "");

        await DoAsync(pool, new RemoveRequest("small"));

        Assert.Equal(["thesis.tex"], Directory.GetFileSystemEntries(Places.PathOf("pool/small")).Select(Path.GetFileName));
        Assert.True(Places.Heard("stays for the other files in it"));
    }

    [Fact]
    public async Task A_removal_says_so_if_the_directory_is_in_use_and_deletes_it_later()
    {
        var pool = await ServeAsync(Places.Options("pool"));
        await SubmitAsync(pool, Runs.Small);
        await UntilOverAsync(pool);

        using (RunLock.Acquire(Places.PathOf("pool/small")))
            Assert.Contains("not deleted yet", Assert.Single((await AskAsync(pool, new RemoveRequest("small"))).Failures));
        await pool.DisposeAsync();
        await ServeAsync(Places.Options("pool"));

        Assert.False(Directory.Exists(Places.PathOf("pool/small")));
    }

    [Fact]
    public async Task A_sweep_whose_store_has_failed_on_one_node_of_several_must_be_cancelled_before_it_is_removed()
    {
        var pool = await ServeAsync(TwoNodes().First);
        using var occupied = RunLock.Acquire(Places.PathOf("a/small"));
        await SubmitAsync(pool, Runs.Small);
        await UntilOverAsync(pool);

        Assert.Contains("others may be working on it", (await AskAsync(pool, new RemoveRequest("small"))).Refusal);
    }

    [Fact]
    public async Task A_directory_that_is_put_back_or_continued_is_looked_at_again()
    {
        var pool = await ServeAsync(Places.Options("pool"));
        await SubmitAsync(pool, Runs.Small);
        await UntilOverAsync(pool);

        Directory.Move(Places.PathOf("pool/small"), Places.PathOf("away"));
        await Runs.UntilAsync(() => SweepOf(pool, "small")!.Reason == SweepSummary.DeletedReason);
        await pool.DisposeAsync();
        Directory.Move(Places.PathOf("away"), Places.PathOf("pool/small"));
        pool = await ServeAsync(Places.Options("pool") with { IsWorkingTime = () => false });

        await Runs.UntilAsync(() => SweepOf(pool, "small") is { State: SweepState.Complete, BinsDone: 6 * 2 * 90 });
    }

    [Fact]
    public async Task A_sweep_that_is_deleted_on_all_nodes_is_computed_again_by_none()
    {
        var (first, second) = TwoNodes();
        var (a, b) = (await ServeAsync(first), await ServeAsync(second));
        await SubmitAsync(a, Runs.Small);
        await Runs.UntilAsync(() => b.Status.Sweeps.Length == 1);
        await UntilOverAsync(a, b);
        await b.DisposeAsync();

        // The second node notices at its start, and calls the first before that has.
        Directory.Delete(Places.PathOf("b/small"), recursive: true);
        Directory.Delete(Places.PathOf("a/small"), recursive: true);
        b = await ServeAsync(second);

        await Runs.UntilAsync(() => new[] { a, b }.All(
            pool => SweepOf(pool, "small") is { Reason: SweepSummary.DeletedReason, BinsDone: 0 }));
    }

    [Fact]
    public async Task A_new_priority_moves_the_workers_at_once_and_wakes_no_finished_or_cancelled_sweep()
    {
        var pool = await ServeAsync(Places.Options("pool", workers: 1));
        await SubmitAsync(pool, Runs.Small);
        await UntilOverAsync(pool);
        foreach (var name in (string[])["early", "late", "cancelled"])
            await SubmitAsync(pool, $"{Endless}\nname = {name}");
        await DoAsync(pool, new CancelRequest("cancelled"));

        await DoAsync(pool, new PriorityRequest("late", 1));
        await DoAsync(pool, new PriorityRequest("small", 2));
        await DoAsync(pool, new PriorityRequest("cancelled", 3));

        await Runs.UntilAsync(() => SweepOf(pool, "late")!.BinsDone > 0 && SweepOf(pool, "early")!.State == SweepState.Queued);
        await pool.DisposeAsync();
        pool = await ServeAsync(Places.Options("pool"));
        Assert.Equal(
            ["cancelled Cancelled 3", "small Complete 2", "late Running 1", "early Queued 0"],
            pool.Status.Sweeps.Select(sweep => $"{sweep.Name} {sweep.State} {sweep.Priority}"));
    }

    [Theory]
    [InlineData(true, false, true)]
    [InlineData(true, true, false)]
    [InlineData(false, false, false)]
    public async Task Only_a_pause_for_some_time_outlasts_a_restart(bool isTimed, bool isResumed, bool staysPaused)
    {
        var pool = await ServeAsync(Places.Options("pool"));
        await PauseAsync(pool, isTimed ? TimeSpan.FromHours(4) : null);
        if (isResumed)
            await DoAsync(pool, new ControlRequest(new Control(ControlKind.Resume), IsForAll: false, Node: null));
        await pool.DisposeAsync();

        pool = await ServeAsync(Places.Options("pool"));
        await SubmitAsync(pool, Runs.Small);

        Assert.Equal(staysPaused, pool.Status.IsPaused);
        Assert.Equal(staysPaused, Places.Heard("from before this start has 2"));
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(5, -1)]
    [InlineData(-100, 4)]
    public void A_pause_has_what_the_wall_clock_leaves_of_it_and_never_more(int hoursLater, int hoursLeft)
    {
        var pause = new TimedPause(DateTimeOffset.UnixEpoch, TimeSpan.FromHours(4));

        Assert.Equal(TimeSpan.FromHours(hoursLeft), pause.LeftAt(DateTimeOffset.UnixEpoch.AddHours(hoursLater)));
    }

    private (RunOptions First, RunOptions Second) TwoNodes()
    {
        var first = Places.Node("a", workers: 1);
        return (first, Places.Node("b", workers: 0, first));
    }
}
