using HardcoreSpins.Sweeps.Tests.Store;

namespace HardcoreSpins.Sweeps.Tests.Searching;

public sealed class StoredSearchTests : IDisposable
{
    private const string Text = """
        lattice = cubic, sizes = [4, 5, 6], thermalization = 20, bin-size = 5, bins = 150, low = 0.75pi, error = 0.02pi
        models = [{ delta { find = transition, from = ${low}, to = 0.85pi, error = ${error} } }]
        """;

    private readonly Stores _stores = new();

    public void Dispose() => _stores.Dispose();

    [Fact]
    public void Edits_go_on_from_the_stored_bins_and_end_as_a_fresh_run_does()
    {
        string[] edits = ["error=0.003pi", "low=0.7pi"], larger = [.. edits, "sizes+=8"];
        var (first, edited, fresh) = (Finish("run"), Finish("run", edits), Finish("fresh", edits));
        Assert.Equal((fresh, true), (first + edited, edited > 0));

        Assert.True(Finish("run", larger) < Finish("larger", larger) - first / 2);
        Assert.Equal(_stores.Numbers("larger"), _stores.Numbers("run"));
        Assert.Equal(0, Finish("run", larger));
    }

    // The names hold the default step, so a stored search loses its bins if that is retuned.
    [Fact]
    public void A_searchs_chains_keep_their_names()
    {
        var search = SweepFile.Parse(Text).Searches[0];
        var names =
            from geometry in Geometry.All.Take(5)
            from components in new[] { 2, 3, 4 }
            from side in new[] { 6, 12, 24, 48, 96 }
            from step in Enumerable.Range(1, 19)
            let point = new Point(Model.Vector(components, step / 20.0).On(geometry), geometry.TorusOf(side))
            select ChainNames.Sought(search.PointFor(point, default));

        Assert.Equal(12875092032249507651, Packing.Hash(names.ToArray()));
    }

    [Fact]
    public void A_discarded_chain_makes_the_later_rounds_be_derived_again()
    {
        Finish("fresh");
        using (var store = RunStore.OpenWritable(_stores.PathOf("run")))
        {
            store.Adopt(SweepFile.Parse(Text));
            // A faulty machine makes the first round look more paramagnetic than it is.
            Stores.Advance(store, inspect: bin => bin.Means[BinLayout.F] *= 3);
            var astray = store.Sweep.Points;

            foreach (var state in store.Chains.All)
                Assert.Equal(Stored.Mismatch, store.Chains.Compare(state with { Digest = 1 }));

            Assert.Single(store.Sweep.Trails.Single().Rounds);
            Advance(store);
            Assert.NotEmpty(astray.Select(point => point.Point).Except(store.Sweep.Points.Select(point => point.Point)));
        }
        Assert.Equal(_stores.Numbers("fresh"), _stores.Numbers("run"));
    }

    [Fact]
    public void A_setting_that_would_throw_the_work_away_is_refused()
    {
        _stores.Fill("run", SweepFile.Parse(Text));

        var refusal = Assert.Throws<BadInputException>(() => Finish("run", "bin-size=50"));

        Assert.Contains("bin-size of the search of cubic XY is 50, but the stored bins were made with 5", refusal.Message);
    }

    [Theory]
    [InlineData("0.8pi", true)]
    [InlineData("0.81pi", false)]
    public void A_listed_point_that_moves_an_angle_of_the_search_is_said_to(string angle, bool moves)
    {
        using var store = RunStore.OpenWritable(_stores.PathOf("run"));
        store.Adopt(SweepFile.Parse(Text));
        Stores.Advance(store);

        var changes = SweepChanges.Of(store, SweepFile.Parse($"{Text}\nmodels += {{ delta = {angle} }}"));

        var isSaid = changes.ToString().Contains("moves its angle 0.8pi to 0.799999pi", StringComparison.Ordinal);
        Assert.Equal((moves, moves), (isSaid, changes.Shrinks));
    }

    [Fact]
    public void A_search_that_has_lost_its_record_is_rescued_with_its_file()
    {
        Finish("run");
        var (numbers, whole) = (_stores.Numbers("run"), RunVerifier.Verify(_stores.PathOf("run")));
        _stores.Execute("run", "UPDATE notes SET data = x'00' WHERE name = 'sweep'");

        RunMerge.Merge([_stores.PathOf("run")], _stores.PathOf("rescued"), new MergeOptions(SweepFile.Parse(Text)));

        Assert.Empty(whole.Damage);
        Assert.Equal(numbers, _stores.Numbers("rescued"));
    }

    /// <summary>Returns the number of bins made.</summary>
    private int Finish(string name, params string[] edits)
    {
        using var store = RunStore.OpenWritable(_stores.PathOf(name));
        store.Adopt(SweepFile.Parse(Text, edits));
        return Advance(store);
    }

    private static int Advance(RunStore store)
    {
        var made = 0;
        while (store.Sweep.Trails.Single().Ending is null)
            made += Stores.Advance(store);
        store.Commit();
        return made;
    }
}
