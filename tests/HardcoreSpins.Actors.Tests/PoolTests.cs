using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

public sealed class PoolTests : PoolTestBase
{
    [Fact]
    public async Task Higher_priority_goes_first_then_earlier_submission_and_spare_workers_go_on_to_the_next()
    {
        const string OneChain = $"{Endless}\nsizes = [8], replicas = 1, models = [{{ delta = 0.5pi }}]";
        var pool = await ServeAsync(Places.Options("pool", workers: 2));
        string[] Running() =>
            [.. pool.Status.Sweeps.Where(sweep => sweep.State == SweepState.Running).Select(sweep => sweep.Name)];

        await SubmitAsync(pool, $"{Endless}\nname = early");
        await SubmitAsync(pool, $"{Endless}\nname = late");
        await SubmitAsync(pool, $"{OneChain}\nname = urgent", priority: 1);

        await Runs.UntilAsync(() => Running() is ["urgent", "early"] && pool.Status.Sweeps[0].BinsDone > 0);
        Assert.Equal(("late", 0), (pool.Status.Sweeps[2].Name, pool.Status.Sweeps[2].BinsDone));
        await AskAsync(pool, new CancelRequest("early"));
        Assert.False(RunLock.IsHeld(Places.PathOf("pool/early")));
        await Runs.UntilAsync(() => Running() is ["urgent", "late"]);
    }

    [Fact]
    public async Task A_sweep_that_fails_does_not_stop_the_pool_and_no_name_leaves_its_directory()
    {
        var pool = await ServeAsync(Places.Options("pool") with { MemoryBytes = 10 << 20 });
        using var occupied = RunLock.Acquire(Places.PathOf("pool/occupied"));

        await SubmitAsync(pool, $"{Runs.Small}\nname = huge, sizes = [8192]");
        await SubmitAsync(pool, $"{Runs.Small}\nname = occupied");
        await SubmitAsync(pool, $"{Runs.Small}\nname = \"../outside\"");
        await UntilOverAsync(pool);

        Assert.Equal(
            [SweepState.Failed, SweepState.Failed, SweepState.Complete], pool.Status.Sweeps.Select(sweep => sweep.State));
        Assert.Contains("10 MB are available", pool.Status.Sweeps[0].Reason);
        Assert.Equal(["pool"], Directory.GetFileSystemEntries(Places.PathOf("")).Select(Path.GetFileName));
        Places.AssertTablesAreThoseOf(Runs.Small, Path.Combine("pool", DirectoryNames.For("../outside")));
    }

    [Theory]
    [InlineData("seed = 2", "seed is 2, but the stored bins were made with 1")]
    [InlineData("name = SMALL", "names must differ by more than their case")]
    [InlineData("sizes = [0]", "sweep.conf:")]
    public async Task A_bad_sweep_is_refused_and_changes_nothing(string change, string reason)
    {
        var pool = await ServeAsync(Places.Options("pool"));
        await SubmitAsync(pool, Runs.Small);
        await UntilOverAsync(pool);

        var reply = await AskAsync(pool, new SweepRequest("sweep.conf", $"{Runs.Small}\n{change}", [], null, IsEdit: false));

        Assert.Contains(reason, reply.Refusal);
        Assert.Equal(SweepState.Complete, Assert.Single(PoolDirectory.ReadStatus(pool.Directory).Sweeps).State);
    }

    [Fact]
    public async Task A_name_is_refused_if_its_directory_is_a_file_or_another_sweeps()
    {
        var pool = await ServeAsync(Places.Options("pool"));
        await SubmitAsync(pool, $"{Runs.Small}\nname = \"a/b\"");
        File.WriteAllText(Places.PathOf("pool/notes"), "");
        async Task<string?> RefusalOfAsync(string name) =>
            (await AskAsync(pool, new SweepRequest("sweep.conf", $"{Runs.Small}\nname = {name}", [], null, false))).Refusal;

        Assert.Contains("the directory of the sweep 'a/b'", await RefusalOfAsync(DirectoryNames.For("a/b")));
        Assert.Contains("that is a file", await RefusalOfAsync("notes"));
        Assert.Single(pool.Status.Sweeps);
    }

    [Fact]
    public async Task A_pause_does_not_wait_for_a_step_that_takes_many_minutes()
    {
        var pool = await ServeAsync(Places.Options("pool", workers: 1));
        await SubmitAsync(pool, "sizes = [2048], models = [{ delta = 0.5pi }], update = reflect, moves-per-step = 1e6");
        await Runs.UntilAsync(() => pool.Status.Nodes is [{ Running.Count: 1 }]);

        await AskAsync(pool, new ControlRequest(new Control(ControlKind.Pause), IsForAll: false, Node: null));

        Assert.True(pool.Status.Nodes is [{ IsPaused: true, Running: [] }]);
        Assert.DoesNotContain(Places.Events, happened => happened.Severity != Severity.Notice);
    }

    [Fact]
    public async Task A_node_works_only_within_its_hours_and_says_so_to_resume()
    {
        var isTime = false;
        var pool = await ServeAsync(Places.Options("pool") with { IsWorkingTime = () => Volatile.Read(ref isTime) });
        await Runs.UntilAsync(() => pool.Status.IsPaused);
        await SubmitAsync(pool, Runs.Small);

        var reply = await AskAsync(pool, new ControlRequest(new Control(ControlKind.Resume), IsForAll: false, Node: null));

        Assert.Contains("waits for its --hours", Assert.Single(reply.Done));
        Assert.True(pool.Status is { IsPaused: true, Sweeps: [{ BinsDone: 0 }] });
        Volatile.Write(ref isTime, true);
        await UntilOverAsync(pool);
    }

    [Fact]
    public async Task Pools_that_meet_keep_the_sweeps_of_both_and_copy_those_that_are_finished()
    {
        var (a, b) = (await ServeAsync(Places.Options("a")), await ServeAsync(Places.Options("b")));
        await SubmitAsync(a, $"{Runs.Small}\nname = twin, seed = 2");
        await SubmitAsync(a, $"{Runs.Small}\nname = ours");
        await SubmitAsync(b, $"{Runs.Small}\nname = theirs");
        await SubmitAsync(b, $"{Runs.Small}\nname = twin");
        await UntilOverAsync(a, b);
        await Task.WhenAll(a.DisposeAsync().AsTask(), b.DisposeAsync().AsTask());

        // Without workers, they can only copy.
        var first = Places.Node("a", workers: 0);
        (a, b) = (await ServeAsync(first), await ServeAsync(Places.Node("b", workers: 0, first)));
        await Runs.UntilAsync(() => a.Status.Sweeps.Length == 3 && b.Status.Sweeps.Length == 3);
        await UntilOverAsync(a, b);

        Places.AssertTablesAreThoseOf(Runs.Small, "a/ours", "b/ours", "a/theirs", "b/theirs", "a/twin", "b/twin");
        Places.AssertTablesAreThoseOf($"{Runs.Small}\nseed = 2", "a/twin.replaced-1");
    }

    [Fact]
    public async Task An_idle_node_leaves_its_disk_alone()
    {
        var ticks = 0;
        var pool = await ServeAsync(Runs.WithTimeout(Places.Node("a", workers: 1), 2) with { IsWorkingTime = () => ++ticks > 0 });
        await Runs.UntilAsync(() => PoolDirectory.ReadStatus(pool.Directory).Nodes is [{ IsSupervisor: true }]);
        var (file, before) = (Path.Combine(PoolDirectory.FolderOf(pool.Directory), RunStore.FileName), ticks);
        var written = File.GetLastWriteTimeUtc(file);

        await Runs.UntilAsync(() => ticks > before + 4);

        Assert.Equal(written, File.GetLastWriteTimeUtc(file));
    }
}
