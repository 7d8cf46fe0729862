namespace HardcoreSpins.Sweeps.Tests.Store;

public sealed class StoredLatticeTests : IDisposable
{
    private const string Ring = "0 1\n1 2\n2 3\n3 0\n";

    private readonly Stores _stores = new();

    public void Dispose() => _stores.Dispose();

    [Fact]
    public void A_run_is_resumed_merged_and_verified_without_its_edge_file()
    {
        var sweep = SweepOf(Ring);
        _stores.Fill("run", sweep, until: 10);
        File.Delete(_stores.PathOf("ring.txt"));

        RunMerge.Merge([_stores.PathOf("run")], _stores.PathOf("merged"));
        using (var merged = RunStore.OpenWritable(_stores.PathOf("merged")))
        {
            // As 'run DIR --set' does.
            merged.Adopt(SweepFile.Parse(merged.Sweep.Source with { Overrides = ["name=renamed"] }));
            Assert.Equal(20, Stores.Advance(merged));
            merged.Commit();
        }

        _stores.AssertHoldsAllOf("merged", sweep);
        Assert.Empty(RunVerifier.Verify(_stores.PathOf("merged")).Damage);
    }

    [Fact]
    public void An_edited_file_begins_anew_and_one_that_is_only_saved_otherwise_does_not()
    {
        Assert.Equal(30, _stores.Fill("run", SweepOf(Ring)));
        var edited = SweepOf(Ring + "0 2\n");
        using (var store = RunStore.OpenReadOnly(_stores.PathOf("run")))
        {
            Assert.Same(store.Record, SweepRecord.Of(SweepOf("from,to\n1,4\n4,3\n3,2\n2,1\n"), store.Record));
            Assert.Contains("the lattice ring has changed", SweepChanges.Of(store, edited)!.ToString());
        }

        Assert.Equal(30, _stores.Fill("run", edited));
        _stores.AssertHoldsAllOf("run", edited);
        Assert.Equal(0, _stores.Fill("run", SweepOf(Ring)));
    }

    [Fact]
    public void The_sweep_file_still_resumes_its_own_run_when_the_edge_file_is_gone()
    {
        _stores.Fill("scan", SweepOf(Ring), until: 10);
        File.Delete(_stores.PathOf("ring.txt"));

        var again = SweepFile.Read(_stores.PathOf("scan.conf"), overrides: [], _stores.PathOf);

        Assert.Contains("so this takes the edges that the run", Assert.Single(again.Warnings));
        Assert.Equal(20, _stores.Fill("scan", again));
        Assert.Throws<BadInputException>(() => SweepFile.Read(_stores.PathOf("scan.conf"), ["name=other"], _stores.PathOf));
    }

    [Fact]
    public void A_record_never_makes_a_node_read_a_file()
    {
        var record = SweepRecord.Of(SweepOf(Ring), stored: null) with { EdgeFiles = [] };

        Assert.Contains("did not come with the sweep", Assert.Throws<BadInputException>(record.ToSweep).Message);
    }

    [Fact]
    public void Malformed_edges_are_refused()
    {
        var record = SweepRecord.Of(SweepOf(Ring), stored: null) with { EdgeFiles = [new("ring.txt", sites: 4, [0, 1, 0x80])] };

        Assert.Contains("are malformed", Assert.Throws<BadInputException>(record.ToSweep).Message);
    }

    [Fact]
    public void Stored_edges_keep_their_bytes()
    {
        var file = EdgeFile.Of("far", Geometry.OfGraph("far", sites: 301, [(300, 1), (1, 2), (0, 1)]));

        Assert.Equal([0, 1, 1, 1, 0, 0xAB, 0x02], file.Edges);
    }

    // Release d5940e0 reads formats up to 2.
    [Theory]
    [InlineData("lattice=[square, honeycomb]", 1)]
    [InlineData("lattice=dice", 3)]
    [InlineData("lattice={ base = square }", 3)]
    [InlineData("models=[{ lattice = bcc, delta { find = transition, from = 0.7pi, to = 0.9pi, error = 0.01pi } }]", 3)]
    public void Only_a_run_with_a_later_lattice_has_a_later_format(string setting, long format)
    {
        using var store = RunStore.OpenWritable(_stores.PathOf("run"));

        store.Adopt(Stores.SweepOf(setting, "sizes=[6, 8]"));

        Assert.Equal(format, store.Database.ReadNumber("PRAGMA user_version"));
    }

    private Sweep SweepOf(string edges)
    {
        File.WriteAllText(_stores.PathOf("ring.txt"), edges);
        File.WriteAllText(
            _stores.PathOf("scan.conf"),
            "lattice { edges = ring.txt }, thermalization = 5, bins = 30, bin-size = 2, models = [{ delta = 0.5pi }]");
        return SweepFile.Read(_stores.PathOf("scan.conf"));
    }
}
