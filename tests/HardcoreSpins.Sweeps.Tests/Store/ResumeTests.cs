namespace HardcoreSpins.Sweeps.Tests.Store;

public sealed class ResumeTests : IDisposable
{
    private readonly Stores _stores = new();

    public void Dispose() => _stores.Dispose();

    [Theory]
    [InlineData("seed=1", 0)]
    [InlineData("bins=50", 4 * 20)]
    [InlineData("replicas=3", 4 * 2 * 30)]
    [InlineData("sizes=[8, 6, 4]", 2 * 30)]
    [InlineData("models=[{ N = 5, p-prime = 2 }, { delta = [0.4pi, 90deg] }]", 2 * 30)]
    [InlineData("sizes=[8]", 0)]
    [InlineData("bins=7", 0)]
    [InlineData("fit.min-size=8", 0)]
    [InlineData("measure=[bonds]", 4 * 30)]
    public void An_edit_keeps_all_work_and_so_does_undoing_it(string edit, int newBins)
    {
        _stores.Fill("run");

        Assert.Equal(newBins, _stores.Fill("run", Stores.SweepOf(edit)));
        _stores.AssertHoldsAllOf("run", Stores.SweepOf(edit));
        Assert.Equal(0, _stores.Fill("run"));
        _stores.AssertHoldsAllOf("run", Stores.SweepOf());
    }

    [Theory]
    [InlineData("seed=2", "seed is 2, but the stored bins were made with 1")]
    [InlineData("bin-size=3", "bin-size of clock/exclusion/5/2/4x4 is 3, but the stored bins were made with 2")]
    [InlineData("thermalization=6", "thermalization of clock/exclusion/5/2/4x4 is 6, but the stored bins were made with 5")]
    [InlineData("update=reflect", "update of clock/exclusion/5/2/4x4 is reflect, but the stored bins were made with hybrid")]
    [InlineData("start=aligned", "start of clock/exclusion/5/2/4x4 is aligned, but the stored bins were made with ideal")]
    [InlineData("moves-per-step=77", "moves-per-step of clock/exclusion/5/2/4x4 is 77, but the stored bins were made with")]
    public void A_change_that_would_mix_data_is_refused_with_the_setting_and_both_values(string edit, string message)
    {
        _stores.Fill("run");
        var before = File.ReadAllBytes(_stores.FileOf("run"));

        Assert.Contains(message, Assert.Throws<BadInputException>(() => _stores.Fill("run", Stores.SweepOf(edit))).Message);
        Assert.Equal(before, File.ReadAllBytes(_stores.FileOf("run")));
    }

    [Fact]
    public void A_removed_point_cannot_come_back_with_other_settings()
    {
        _stores.Fill("run");
        _stores.Fill("run", Stores.SweepOf("sizes=[6]", "bin-size=3"));

        Assert.Throws<BadInputException>(() => _stores.Fill("run", Stores.SweepOf("bin-size=3")));
    }

    [Fact]
    public void A_run_without_data_may_change_freely()
    {
        using (var store = RunStore.OpenWritable(_stores.PathOf("run")))
            store.Adopt(Stores.SweepOf("seed=5", "bin-size=9"));

        _stores.Fill("run");

        _stores.AssertHoldsAllOf("run", Stores.SweepOf());
    }

    [Fact]
    public void The_stored_step_wins_over_a_later_default()
    {
        var step = new StepPlan(Moves: 11, Sweeps: 7, ClusterEstimators: false, AimedMoves: 3);
        var sweep = Stores.SweepOf();
        var points = sweep.Points.Select(point => point with { Schedule = point.Schedule with { Step = step } });
        var old = sweep with { Points = [.. points] };
        _stores.Fill("run", old, until: 12);

        _stores.Fill("run", sweep);

        _stores.AssertHoldsAllOf("run", old);
    }

    [Fact]
    public void Bins_of_another_kernel_are_not_continued()
    {
        _stores.Fill("run");
        using (var store = RunStore.OpenWritable(_stores.PathOf("run")))
        {
            store.Notes.Write("sweep", store.Record! with { KernelVersion = 0 });
            store.Commit();
        }

        Assert.Contains("the kernel version is", Assert.Throws<BadInputException>(() => _stores.Fill("run")).Message);
    }

    [Fact]
    public void What_was_not_committed_is_gone_as_a_whole_and_is_made_again()
    {
        _stores.Fill("run", until: 12);
        using (var store = RunStore.OpenWritable(_stores.PathOf("run")))
            Stores.Advance(store, until: 25);

        Assert.Equal(4 * 18, _stores.Fill("run"));
        _stores.AssertHoldsAllOf("run", Stores.SweepOf());
    }

    [Fact]
    public void Replaced_and_half_written_checkpoints_take_no_room()
    {
        _stores.Fill("run", until: 10);
        using (var killed = RunStore.OpenWritable(_stores.PathOf("run")))
        {
            killed.Chains.CreateCheckpoint().WritePart([1, 2, 3]);
            killed.Commit();
        }

        _stores.Fill("run");

        using var store = RunStore.OpenReadOnly(_stores.PathOf("run"));
        Assert.Equal(4, store.Database.ReadNumber("SELECT count(*) FROM checkpoints"));
    }

    [Fact]
    public void A_second_writer_is_refused_and_a_reader_sees_what_is_committed()
    {
        _stores.Fill("run", until: 12);
        using var writer = RunStore.OpenWritable(_stores.PathOf("run"));
        Stores.Advance(writer);

        var refusal = Assert.Throws<StoreException>(() => RunStore.OpenWritable(_stores.PathOf("run")));
        using var reader = RunStore.OpenReadOnly(_stores.PathOf("run"));

        Assert.Contains("another hcspins process is using", refusal.Message);
        Assert.Equal((true, 12), (reader.IsRunning, reader.ReadBins(reader.Sweep.Points[0], 0).Count()));
    }

    [Fact]
    public void A_full_disk_is_named_and_loses_nothing_that_was_committed()
    {
        var sweep = Stores.SweepOf("bins=2000");
        _stores.Fill("run", sweep, until: 12);
        var committed = _stores.Numbers("run");
        using (var store = RunStore.OpenWritable(_stores.PathOf("run")))
        {
            store.Database.Configure("PRAGMA max_page_count = 40");
            Assert.Contains("is full", Assert.Throws<StoreException>(() => Stores.Advance(store)).Message);
            Assert.Throws<StoreException>(store.Commit);
        }

        Assert.Equal(committed, _stores.Numbers("run"));
        Assert.Equal(4 * (2000 - 12), _stores.Fill("run", sweep));
    }
}
