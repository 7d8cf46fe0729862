using HardcoreSpins.Analysis;

namespace HardcoreSpins.Sweeps.Tests.Store;

/// <summary>Changing <c>measure</c> of points that have begun.</summary>
public sealed class RemeasureTests : IDisposable
{
    private const string Bonds = "measure=[bonds]";
    private const string Both = "measure=[clusters, bonds]";

    private readonly Stores _stores = new();

    public void Dispose() => _stores.Dispose();

    [Theory]
    [InlineData("replicas=2")]
    [InlineData("replicas=2", "bins=200", "bin-size=10", "target-error.chi=20%")]
    public void The_old_results_stay_until_the_new_ones_are_as_far(params string[] settings)
    {
        var more = Stores.SweepOf([.. settings, Bonds]);
        _stores.Fill("run", Stores.SweepOf(settings));
        _stores.Fill("fresh", more);
        var (old, fresh) = (Results("run"), Results("fresh"));
        var end = (int)fresh.Points.Max(point => point.Bins) / 2;

        _stores.Fill("run", more, until: 20);
        Assert.Equal(Csv(old), Csv(Results("run")));
        Assert.DoesNotContain(Results("run").Points, point => point.IsComplete);

        // With the target, the old chains hold many more bins than this.
        _stores.Fill("run", more, until: end);
        Assert.Equal(Csv(fresh), Csv(Results("run")));
        Assert.NotEqual(Csv(old), Csv(fresh));
        Assert.True(more.Points[0].TargetErrors is [] || end < 200);
    }

    [Fact]
    public void A_target_for_the_new_observable_leaves_the_old_results_alone()
    {
        _stores.Fill("run");
        var old = Csv(Results("run"));

        _stores.Fill("run", Stores.SweepOf(Bonds, "target-error.chi_bond=1%"), until: 3);

        Assert.Equal(old, Csv(Results("run")));
    }

    [Theory]
    [InlineData("{ delta = 0.5pi }", "correlation, clusters, bonds, heights, vortices, gradients, percolation")]
    [InlineData("{ delta = 0.9pi, start = disordered }", "clusters, vortices, gradients")]
    [InlineData("{ N = 5, p-prime = 2, update = reflect }", "clusters, bonds, heights")]
    [InlineData("{ lattice = triangular, delta = 0.7pi, sense = exclusion, sizes = [6] }", "clusters, bonds")]
    [InlineData("{ delta = 0.6pi }", "bonds, pressure, entropy")]
    [InlineData("{ N = 3, p-prime = 2 }", "clusters, entropy")]
    [InlineData("{ lattice = cubic, components = 3, delta = 0.7pi }", "correlation, clusters, percolation")]
    public void Removing_any_measurement_costs_no_work(string model, string measured)
    {
        var names = measured.Split(", ");
        Sweep Measuring(IEnumerable<string> some) =>
            Stores.SweepOf($"models=[{model}]", "sizes=[4]", $"measure=[{string.Join(", ", some)}]");
        _stores.Fill("run", Measuring(names), until: 12);

        foreach (var sweep in names.Select(name => Measuring(names.Except([name]))))
        {
            Assert.Equal(30 - 12, _stores.Fill("run", sweep));
            _stores.AssertHoldsAllOf("run", sweep);
        }
        Assert.Equal(0, _stores.Fill("run", Measuring([])));
        _stores.AssertHoldsAllOf("run", Measuring([]));
        Assert.Empty(RunVerifier.Verify(_stores.PathOf("run")).Damage);
    }

    [Fact]
    public void Going_back_and_forth_keeps_the_work_of_both()
    {
        _stores.Fill("run", until: 10);
        _stores.Fill("run", Stores.SweepOf(Bonds), until: 15);

        Assert.Equal(4 * 15, _stores.Fill("run"));
        _stores.AssertHoldsAllOf("run", Stores.SweepOf());
        Assert.Equal(4 * 15, _stores.Fill("run", Stores.SweepOf(Bonds)));
        _stores.AssertHoldsAllOf("run", Stores.SweepOf(Bonds));
    }

    [Fact]
    public void The_other_settings_stay_fixed_whichever_chains_hold_the_data()
    {
        using (var store = RunStore.OpenWritable(_stores.PathOf("run")))
            store.Adopt(Stores.SweepOf());
        _stores.Fill("run", Stores.SweepOf(Bonds, "bin-size=3"));

        var refusal = Assert.Throws<BadInputException>(() => _stores.Fill("run"));

        Assert.Contains("bin-size of clock/exclusion/5/2/4x4 is 2, but the stored bins were made with 3", refusal.Message);
        Assert.Equal(0, _stores.Fill("run", Stores.SweepOf("bin-size=3")));
    }

    [Theory]
    [InlineData(Both, false, "measure goes from [bonds] to [clusters, bonds]. 80 bins of 4 points will be computed again")]
    [InlineData("measure=[clusters]", true, "80 bins of 4 points will be computed again")]
    [InlineData("measure=[]", true, "measure goes from [bonds] to []. Bins that are no longer asked for leave the results")]
    public void The_user_is_told_what_will_be_computed_again(string edit, bool shrinks, string told)
    {
        _stores.Fill("run", Stores.SweepOf(Bonds), until: 20);
        using var store = RunStore.OpenReadOnly(_stores.PathOf("run"));

        var changes = SweepChanges.Of(store, Stores.SweepOf(edit));

        Assert.Contains(told, changes.ToString());
        Assert.Equal((shrinks, edit == "measure=[]" ? 0 : 80), (changes.Shrinks, changes.Repeated.Sum()));
    }

    [Theory]
    [InlineData("merged")]
    [InlineData("a")]
    [InlineData("b")]
    public void Copies_that_began_with_different_measurements_merge_without_loss(string target)
    {
        var clusters = Stores.SweepOf("measure=[clusters]");
        _stores.Fill("a", clusters, until: 20);
        _stores.Fill("a", Stores.SweepOf(Bonds), until: 5);
        _stores.Fill("b", Stores.SweepOf(Bonds), until: 25);
        _stores.Fill("b", clusters, until: 8);

        var outcome = RunMerge.Merge([_stores.PathOf("a"), _stores.PathOf("b")], _stores.PathOf(target));

        Assert.Empty(outcome.Mismatches);
        Assert.Empty(RunVerifier.Verify(_stores.PathOf(target)).Damage);
        Assert.Equal((4 * 10, 4 * 5), (_stores.Fill(target, clusters), _stores.Fill(target, Stores.SweepOf(Bonds))));
        _stores.AssertHoldsAllOf(target, Stores.SweepOf(Bonds));
    }

    [Fact]
    public void Nodes_that_exchange_their_sweeps_agree_on_the_names_and_keep_their_bins()
    {
        _stores.Fill("a", Stores.SweepOf(Bonds));
        _stores.Fill("b", Stores.SweepOf(Both), until: 7);
        using (var a = RunStore.OpenWritable(_stores.PathOf("a")))
        using (var b = RunStore.OpenWritable(_stores.PathOf("b")))
        {
            a.Adopt(b.Record);
            Assert.True(a.Record.Edition().IsNewerThan(b.Record.Edition()));
            b.Adopt(a.Record);
            Assert.Equal(a.Record.Edition(), b.Record.Edition());
        }

        Assert.Equal((0, 4 * 23), (_stores.Fill("a", Stores.SweepOf(Bonds)), _stores.Fill("b", Stores.SweepOf(Both))));
        _stores.AssertHoldsAllOf("a", Stores.SweepOf(Bonds));
    }

    [Fact]
    public void A_backup_replaces_an_earlier_one_whose_chains_have_other_names()
    {
        _stores.Fill("run");
        RunBackup.Write(_stores.PathOf("run"), _stores.PathOf("backup"));
        _stores.Fill("other", Stores.SweepOf(Bonds), until: 4);
        _stores.Fill("other", Stores.SweepOf(Bonds, "fit.min-size=8"), until: 4);
        RunMerge.Merge([_stores.PathOf("other")], _stores.PathOf("run"));

        Assert.Empty(RunBackup.Write(_stores.PathOf("run"), _stores.PathOf("backup")).Damage);

        Assert.Equal(0, _stores.Fill("backup"));
        Assert.Throws<BadInputException>(() => RunBackup.Write(_stores.PathOf("other"), _stores.PathOf("backup")));
    }

    [Fact]
    public void The_sweep_file_rescues_the_old_chains_as_well_as_the_new()
    {
        _stores.Fill("run", Stores.SweepOf(Bonds));
        _stores.Fill("run", Stores.SweepOf(Both), until: 12);
        var before = Csv(Results("run"));
        _stores.Execute("run", "DELETE FROM notes");

        RunMerge.Merge([_stores.PathOf("run")], _stores.PathOf("merged"), new MergeOptions(Stores.SweepOf(Both)));

        Assert.Equal(before, Csv(Results("merged")));
        Assert.Equal(4 * 18, _stores.Fill("merged", Stores.SweepOf(Both)));
        _stores.AssertHoldsAllOf("merged", Stores.SweepOf(Both));
    }

    [Fact]
    public void A_point_from_a_sweep_file_reads_the_bins_of_its_own_measurements()
    {
        _stores.Fill("run");
        _stores.Fill("run", Stores.SweepOf(Bonds), until: 12);
        using var store = RunStore.OpenReadOnly(_stores.PathOf("run"));

        Assert.Equal(30, store.BinCount(Stores.SweepOf().Points[0], 0));
        Assert.Equal(12, store.BinCount(Stores.SweepOf(Bonds).Points[0], 0));
        Assert.Equal(0, store.BinCount(store.Reconcile(Stores.SweepOf(Both)).Points[0], 0));
    }

    [Fact]
    public void Only_a_run_whose_measurements_changed_has_format_2()
    {
        _stores.Fill("run", Stores.SweepOf(Bonds));
        _stores.Fill("run", Stores.SweepOf(Bonds, "sizes=[4, 6]"));
        Assert.Equal(1, Format());

        _stores.Fill("run", Stores.SweepOf(Both), until: 1);
        Assert.Equal(2, Format());

        long Format()
        {
            using var store = RunStore.OpenReadOnly(_stores.PathOf("run"));
            return store.Database.ReadNumber("PRAGMA user_version");
        }
    }

    /// <summary>If this fails, mend the code: users' directories cannot be made again.</summary>
    [Fact]
    public void A_stored_run_of_format_2_opens_and_goes_on()
    {
        // It has 30 bins of each chain with bonds, and 12 with clusters too.
        Directory.CreateDirectory(_stores.PathOf("run"));
        File.Copy(Repository.PathOf("tests", "HardcoreSpins.Sweeps.Tests", "format-2", RunStore.FileName), _stores.FileOf("run"));
        Sweep stored;
        using (var store = RunStore.OpenReadOnly(_stores.PathOf("run")))
            stored = store.Sweep;

        Assert.Empty(RunVerifier.Verify(_stores.PathOf("run")).Damage);
        Assert.All(Results("run").Points, point => Assert.Equal((30, true), (point.Bins, point["chi_bond"] is not null)));
        Assert.Equal(4 * 18, _stores.Fill("run", stored));
        _stores.AssertHoldsAllOf("run", stored);
    }

    private SweepResults Results(string name)
    {
        using var store = RunStore.OpenReadOnly(_stores.PathOf(name));
        return StoredResults.Of(store).Results;
    }

    private string Csv(SweepResults results)
    {
        ResultTables.Write(_stores.PathOf("tables"), results);
        return File.ReadAllText(Path.Combine(_stores.PathOf("tables"), "results.csv"));
    }
}
