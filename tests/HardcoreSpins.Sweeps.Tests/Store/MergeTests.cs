namespace HardcoreSpins.Sweeps.Tests.Store;

public sealed class MergeTests : IDisposable
{
    private readonly Stores _stores = new();

    public void Dispose() => _stores.Dispose();

    [Theory]
    [InlineData("new", "a", "b")]
    [InlineData("new", "b", "a", "b")]
    [InlineData("a", "b")]
    [InlineData("b", "a", "b")]
    public void A_merge_is_the_union_of_the_copies_under_the_newest_edit(string target, params string[] sources)
    {
        var edited = Stores.SweepOf("sizes=[4, 6, 8]");
        _stores.Fill("a", until: 25);
        _stores.Fill("b", until: 3);
        _stores.Fill("b", edited, until: 12);

        var outcome = Merge(target, sources);

        Assert.Equal((0, 0), (outcome.Mismatches.Count, outcome.Damage.Count));
        using (var merged = RunStore.OpenReadOnly(_stores.PathOf(target)))
            Assert.Equal(edited.Points, merged.Sweep.Points);
        Assert.Equal(4 * 5 + 2 * 18, _stores.Fill(target, edited));
        _stores.AssertHoldsAllOf(target, edited);
    }

    [Fact]
    public void The_old_file_under_another_path_does_not_outrank_an_edit()
    {
        var edited = Stores.SweepOf("bins=40");
        _stores.Fill("a");
        _stores.Fill("b");
        _stores.Fill("b", edited);
        _stores.Fill("a", SweepFile.Parse(new SweepSource("./sweep.conf", Stores.Text, [])));

        Merge("merged", "a", "b");

        using var merged = RunStore.OpenReadOnly(_stores.PathOf("merged"));
        Assert.Equal(edited.Points, merged.Sweep.Points);
    }

    [Theory]
    [InlineData(12, 30)]
    [InlineData(30, 12)]
    [InlineData(30, 30)]
    public void Copies_that_differ_in_one_bit_are_both_discarded(int soundBins, int faultyBins)
    {
        var seen = 0;
        _stores.Fill("sound", until: soundBins);
        _stores.Fill("faulty", until: faultyBins, inspect: bin =>
            bin.Means[0] = ++seen == 8 ? Math.BitIncrement(bin.Means[0]) : bin.Means[0]);

        // The second time round, the discarded copies must not come back.
        var outcome = Merge("merged", "sound", "faulty", "faulty", "sound");

        Assert.StartsWith(Stores.IdOf(Stores.SweepOf().Points[0]).ToString(), Assert.Single(outcome.Mismatches));
        Assert.Equal(30, _stores.Fill("merged"));
        _stores.AssertHoldsAllOf("merged", Stores.SweepOf());
    }

    [Theory]
    [InlineData("seed=2", "seed is")]
    [InlineData("bin-size=3", "bin-size of")]
    public void Different_runs_are_not_merged(string edit, string reason)
    {
        _stores.Fill("a");
        _stores.Fill("b", Stores.SweepOf(edit));

        Assert.Contains(reason, Assert.Throws<BadInputException>(() => Merge("merged", "a", "b")).Message);
        Assert.False(Directory.Exists(_stores.PathOf("merged")));
    }

    [Fact]
    public void A_missing_or_running_source_is_refused()
    {
        _stores.Fill("a");
        Assert.Contains("holds no run", Assert.Throws<BadInputException>(() => Merge("merged", "a", "typo")).Message);

        using var running = RunStore.OpenWritable(_stores.PathOf("a"));
        Assert.Contains("stop it before merging", Assert.Throws<StoreException>(() => Merge("merged", "a")).Message);
    }

    [Fact]
    public void Overlapping_pieces_in_any_order_leave_the_same_chain()
    {
        var whole = new BinRun(0, 0, [.. Enumerable.Range(0, 40).Select(index => new[] { index, Math.Sqrt(index) })]);
        using var store = RunStore.OpenWritable(_stores.PathOf("run"));
        var random = new Random(1);

        for (var replica = 0; replica < 200; replica++)
        {
            var (chain, held) = (new ChainId("point", replica), 0);
            var pieces = Enumerable.Range(0, random.Next(12)).Select(_ => (random.Next(40), random.Next(1, 16)));
            foreach (var (first, count) in pieces.Append((0, 40)))
            {
                var piece = whole.From(first).Take(count);
                Assert.Equal(first > held ? Stored.Ignored : Stored.Accepted, store.Chains.Append(chain, 0, piece));
                held = first > held ? held : Math.Max(held, piece.End);
                Assert.Equal((held, whole.DigestAt(held)), (store.Chains[chain].Bins, store.Chains[chain].Digest));
            }
            Assert.All(Enumerable.Range(0, 40), index =>
                Assert.Equal([index, Math.Sqrt(index)], store.Chains.Read(chain, 0, index)!.Means.First()));
        }
    }

    private MergeOutcome Merge(string target, params string[] sources) =>
        RunMerge.Merge([.. sources.Select(_stores.PathOf)], _stores.PathOf(target));
}
