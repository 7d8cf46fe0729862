namespace HardcoreSpins.Sweeps.Tests.Store;

public sealed class DamageTests : IDisposable
{
    private const string Spoil = "SET data = CAST(substr(data, 1, 20) || x'55aa' || substr(data, 23) AS BLOB)";
    private const int PageBytes = 4096;

    private readonly Stores _stores = new();

    public DamageTests() => _stores.Fill("run");

    public void Dispose() => _stores.Dispose();

    [Theory]
    [InlineData($"UPDATE bins {Spoil} WHERE chain = 2 AND first = 10", 30)]
    [InlineData("DELETE FROM bins WHERE chain = 2 AND first = 10", 30)]
    [InlineData("UPDATE bins SET data = (SELECT data FROM bins WHERE chain = 1 AND first = 0) WHERE chain = 2 AND first = 0", 30)]
    [InlineData($"UPDATE chains {Spoil} WHERE id = 3", 30)]
    [InlineData($"UPDATE checkpoints {Spoil} WHERE id = 1", 30)]
    public void A_damaged_row_is_noticed_and_a_merge_rescues_the_other_chains(string damage, int remade)
    {
        _stores.Execute("run", damage);

        var failure = Assert.Throws<StoreException>(() => ReadEverything("run"));
        var outcome = RunMerge.Merge([_stores.PathOf("run")], _stores.PathOf("rescued"));

        Assert.Matches("run.db is damaged: .* 'hcspins merge ", failure.Message);
        Assert.Single(outcome.Damage);
        Assert.Equal(remade, _stores.Fill("rescued"));
        _stores.AssertHoldsAllOf("rescued", Stores.SweepOf());
    }

    [Fact]
    public void A_file_that_was_cut_short_is_noticed_and_most_of_it_is_rescued()
    {
        var sweep = Stores.SweepOf("bins=1000");
        _stores.Fill("run", sweep);
        using (var file = File.OpenWrite(_stores.FileOf("run")))
            file.SetLength(file.Length - 10_000);

        Assert.Contains("is damaged", Assert.Throws<StoreException>(() => ReadEverything("run")).Message);
        Assert.NotEmpty(RunMerge.Merge([_stores.PathOf("run")], _stores.PathOf("rescued")).Damage);
        Assert.InRange(_stores.Fill("rescued", sweep), 1, 2000);
        _stores.AssertHoldsAllOf("rescued", sweep);
    }

    [Fact]
    public void A_lost_index_of_the_checkpoints_costs_no_bin()
    {
        var numbers = _stores.Numbers("run");
        long page;
        using (var store = RunStore.OpenReadOnly(_stores.PathOf("run")))
            page = store.Database.ReadNumber("SELECT rootpage FROM sqlite_schema WHERE name LIKE '%autoindex_checkpoints%'");
        ErasePages((number, _) => number == page);

        Assert.NotEmpty(RunMerge.Merge([_stores.PathOf("run")], _stores.PathOf("rescued")).Damage);

        Assert.Equal(numbers, _stores.Numbers("rescued"));
    }

    [Fact]
    public void A_lost_page_of_chains_costs_only_the_chains_on_it()
    {
        var sweep = Stores.SweepOf("replicas=150");
        _stores.Fill("run", sweep);
        byte[] row;
        using (var store = RunStore.OpenReadOnly(_stores.PathOf("run")))
            row = store.Database.Read("SELECT data FROM chains WHERE id = 100", found => found.GetFieldValue<byte[]>(0))[0];
        ErasePages((_, bytes) => bytes.AsSpan().IndexOf(row) >= 0);

        Assert.NotEmpty(RunMerge.Merge([_stores.PathOf("run")], _stores.PathOf("rescued")).Damage);

        Assert.InRange(_stores.Fill("rescued", sweep), 30, 30 * PageBytes / row.Length);
        _stores.AssertHoldsAllOf("rescued", sweep);
    }

    [Fact]
    public void A_merge_does_not_advise_itself_when_the_sweep_is_lost()
    {
        _stores.Execute("run", $"UPDATE notes {Spoil}");

        var failure = Assert.Throws<StoreException>(() => RunMerge.Merge([_stores.PathOf("run")], _stores.PathOf("rescued")));

        Assert.Matches(
            "cannot be rescued by itself: its record of the sweep fails its checksum. Add --sweep [^']*$", failure.Message);
    }

    [Fact]
    public void Random_damage_never_gives_other_numbers_and_never_a_crash()
    {
        var (intact, numbers) = (File.ReadAllBytes(_stores.FileOf("run")), _stores.Numbers("run"));
        var (random, noticed) = (new Random(1), 0);
        // Most of a small file is empty space, so aim at bytes that hold something.
        var used = Enumerable.Range(0, intact.Length).Where(index => intact[index] != 0).ToArray();
        for (var trial = 0; trial < 400; trial++)
        {
            var bytes = intact.ToArray();
            bytes[used[random.Next(used.Length)]] ^= (byte)(1 << random.Next(8));
            File.WriteAllBytes(_stores.FileOf("run"), bytes);
            try
            {
                // A chain whose row is gone looks as if it had not been started, and is made again.
                Assert.Subset(numbers.ToHashSet(), ReadEverything("run").ToHashSet());
            }
            catch (Exception refusal) when (refusal is StoreException or BadInputException)
            {
                noticed++;
            }
        }
        Assert.InRange(noticed, 200, 400);
    }

    [Theory]
    [InlineData("PRAGMA user_version = 4", "has format 4, and this hcspins reads formats up to 3: use a newer hcspins")]
    [InlineData("PRAGMA application_id = 7", "it is another program's database")]
    public void A_newer_or_foreign_file_is_refused_and_left_alone(string change, string message)
    {
        _stores.Execute("run", change);
        var before = File.ReadAllBytes(_stores.FileOf("run"));

        Assert.Contains(message, Assert.Throws<StoreException>(() => _stores.Fill("run")).Message);
        Assert.Contains(message, Assert.Throws<StoreException>(() => _stores.Numbers("run")).Message);
        Assert.Equal(before, File.ReadAllBytes(_stores.FileOf("run")));
    }

    [Fact]
    public void A_file_that_is_no_database_is_refused_and_left_alone()
    {
        File.WriteAllText(_stores.FileOf("run"), Stores.Text);

        Assert.Contains("it is no SQLite database", Assert.Throws<StoreException>(() => _stores.Fill("run")).Message);
        Assert.Equal(Stores.Text, File.ReadAllText(_stores.FileOf("run")));
    }

    [Fact]
    public void The_empty_file_of_a_process_that_was_killed_at_once_starts_a_run()
    {
        File.WriteAllBytes(_stores.FileOf("run"), []);

        Assert.False(RunStore.Exists(_stores.PathOf("run")));
        Assert.Equal(4 * 30, _stores.Fill("run"));
    }

    /// <param name="isLost">Is given a page's number, from 1, and its bytes.</param>
    private void ErasePages(Func<int, byte[], bool> isLost) => File.WriteAllBytes(_stores.FileOf("run"),
    [
        .. File.ReadAllBytes(_stores.FileOf("run")).Chunk(PageBytes)
            .SelectMany((page, index) => isLost(index + 1, page) ? new byte[PageBytes] : page),
    ]);

    private double[] ReadEverything(string name)
    {
        using var store = RunStore.OpenReadOnly(_stores.PathOf(name));
        foreach (var point in store.Sweep.Points)
            store.LoadChain(point, 0);
        return _stores.Numbers(name);
    }
}
