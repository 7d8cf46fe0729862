namespace HardcoreSpins.Sweeps.Tests.Store;

public sealed class VerifyTests : IDisposable
{
    private const int PageBytes = 4096;

    private readonly Stores _stores = new();

    public VerifyTests() => _stores.Fill("run");

    public void Dispose() => _stores.Dispose();

    [Fact]
    public void A_sound_store_is_whole_with_the_points_that_have_left_its_sweep()
    {
        _stores.Fill("run", Stores.SweepOf("sizes=[4]", "bins=20"));

        var verdict = Verify("run");

        Assert.Empty(verdict.Damage);
        Assert.Equal((4, 120, 4), (verdict.Chains, verdict.Bins, verdict.Checkpoints));
    }

    [Theory]
    [InlineData("DELETE FROM checkpoints WHERE id = 2", "replica 0: part of a checkpoint is missing")]
    [InlineData("DELETE FROM chains WHERE id = 3", "the record of chain number 3 is lost")]
    [InlineData("DELETE FROM bins WHERE chain = 2 AND first = 10", "bin 10 of ")]
    [InlineData("INSERT INTO bins VALUES (1, 30, x'00')", "has bins beyond the 30")]
    [InlineData("INSERT INTO notes VALUES ('peers', x'00')", "its record of the peers fails")]
    [InlineData("DELETE FROM notes", "its record of the sweep is lost")]
    public void Each_kind_of_damage_is_listed(string damage, string listed)
    {
        _stores.Execute("run", damage);

        Assert.Contains(listed, Assert.Single(Verify("run").Damage));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2 * PageBytes)]
    [InlineData(-PageBytes)]
    public void A_file_that_was_cut_short_is_not_whole(int length)
    {
        using (var file = File.OpenWrite(_stores.FileOf("run")))
            file.SetLength(length < 0 ? file.Length + length : length);

        Assert.NotEmpty(Verify("run").Damage);
    }

    [Fact]
    public void A_copy_that_is_half_from_before_a_commit_is_either_listed_as_damaged_or_goes_on_to_the_right_bins()
    {
        var (before, longer) = (File.ReadAllBytes(_stores.FileOf("run")), Stores.SweepOf("bins=60"));
        _stores.Fill("run", longer);
        var (after, numbers, damaged) = (File.ReadAllBytes(_stores.FileOf("run")), _stores.Numbers("run"), 0);

        for (var cut = 0; cut <= before.Length; cut += PageBytes)
        {
            File.WriteAllBytes(_stores.FileOf("run"), [.. before[..cut], .. after[cut..]]);
            if (Verify("run").Damage is not [])
            {
                damaged++;
                continue;
            }
            _stores.Fill("run", longer);
            Assert.Equal(numbers, _stores.Numbers("run"));
        }

        Assert.InRange(damaged, 1, before.Length / PageBytes);
    }

    [Fact]
    public void A_backup_replaces_an_earlier_one_but_never_with_a_damaged_copy()
    {
        Assert.Empty(Backup("run", "copy").Damage);
        _stores.Fill("run", Stores.SweepOf("bins=40"));
        Assert.Equal(160, Backup("run", "copy").Bins);
        var numbers = _stores.Numbers("run");

        _stores.Execute("run", "DELETE FROM checkpoints");

        Assert.Equal(4, Backup("run", "copy").Damage.Count);
        Assert.Empty(Verify("copy").Damage);
        Assert.Equal(numbers, _stores.Numbers("copy"));
        Assert.Empty(Directory.GetDirectories(_stores.PathOf("copy")));
    }

    [Theory]
    [InlineData("bins=40")]
    [InlineData("seed=2")]
    public void A_backup_never_replaces_work_that_its_source_lacks(string edit)
    {
        _stores.Fill("other", Stores.SweepOf(edit));
        var before = File.ReadAllBytes(_stores.FileOf("other"));

        Assert.Contains("holds work that", Assert.Throws<BadInputException>(() => Backup("run", "other")).Message);
        Assert.Equal(before, File.ReadAllBytes(_stores.FileOf("other")));
    }

    private Verdict Verify(string name) => RunVerifier.Verify(_stores.PathOf(name));

    private Verdict Backup(string source, string target) => RunBackup.Write(_stores.PathOf(source), _stores.PathOf(target));
}
