namespace HardcoreSpins.Sweeps.Tests.Store;

public sealed class CommitTests : IDisposable
{
    private readonly Stores _stores = new();

    public CommitTests() => _stores.Fill("run", until: 10);

    public void Dispose() => _stores.Dispose();

    [Fact]
    public void A_commit_syncs_the_deletion_of_its_journal()
    {
        const int Extra = 3;
        using var store = RunStore.OpenWritable(_stores.PathOf("run"));

        Assert.Equal(Extra, store.Database.ReadNumber("PRAGMA synchronous"));
    }

    [Fact]
    public void Work_that_a_reader_kept_from_being_saved_is_all_saved_later_and_other_readers_never_wait()
    {
        var saved = _stores.Numbers("run");
        using var writer = RunStore.OpenWritable(_stores.PathOf("run"));
        using (RunStore.OpenSnapshot(_stores.PathOf("run"), damaged: null))
        {
            foreach (var until in (int[])[20, 30])
            {
                Assert.Equal(4 * 10, Stores.Advance(writer, until));
                writer.CommitIfFree();
                Assert.Equal(saved, _stores.Numbers("run"));
            }
        }

        writer.Commit();

        _stores.AssertHoldsAllOf("run", Stores.SweepOf());
        Assert.Empty(RunVerifier.Verify(_stores.PathOf("run")).Damage);
    }

    [Fact]
    public void A_store_that_is_moved_in_a_transaction_says_so_and_goes_on_from_its_new_place()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not move an open file.");
        using (var writer = RunStore.OpenWritable(_stores.PathOf("run")))
        {
            Stores.Advance(writer);
            Directory.Move(_stores.PathOf("run"), _stores.PathOf("moved"));

            var failure = Assert.Throws<StoreException>(writer.Commit);
            Assert.Contains("was deleted, moved or replaced", failure.Message);
            Assert.DoesNotContain("safe", failure.Message);
        }

        Assert.Equal(4 * 20, _stores.Fill("moved"));
        _stores.AssertHoldsAllOf("moved", Stores.SweepOf());
    }
}
