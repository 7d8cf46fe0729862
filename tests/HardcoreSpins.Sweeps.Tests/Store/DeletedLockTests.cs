namespace HardcoreSpins.Sweeps.Tests.Store;

public sealed class DeletedLockTests : IDisposable
{
    private readonly Stores stores = new();
    private readonly RunStore first;

    public DeletedLockTests()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not delete an open file.");
        stores.Fill("run", until: 10);
        // As old as the lock of a real run, whatever the clock's resolution.
        File.SetLastWriteTimeUtc(LockFile, DateTime.UtcNow.AddHours(-1));
        first = RunStore.OpenWritable(stores.PathOf("run"));
    }

    private string LockFile => Path.Combine(stores.PathOf("run"), RunLock.FileName);

    public void Dispose()
    {
        first.Dispose();
        stores.Dispose();
    }

    [Fact]
    public void A_writer_puts_its_lock_back_and_goes_on()
    {
        File.Delete(LockFile);
        first.CommitIfFree();

        Assert.Contains("another hcspins process", Assert.Throws<StoreException>(() => stores.Fill("run")).Message);
        Stores.Advance(first);
        first.Commit();
        stores.AssertHoldsAllOf("run", Stores.SweepOf());
    }

    [Fact]
    public void A_writer_commits_nothing_once_another_holds_the_lock()
    {
        var saved = stores.Numbers("run");
        Stores.Advance(first);
        File.Delete(LockFile);
        using var second = RunLock.Acquire(stores.PathOf("run"));

        Assert.Contains("another process has taken over", Assert.Throws<StoreException>(first.Commit).Message);
        Assert.Equal(saved, stores.Numbers("run"));
    }

    [Fact]
    public void A_writer_that_slept_while_another_came_and_went_writes_no_more()
    {
        File.Delete(LockFile);
        stores.Fill("run");

        var failure = Assert.Throws<StoreException>(() => first.Adopt(Stores.SweepOf("bins=5")));

        Assert.Contains("another process has taken over", failure.Message);
        stores.AssertHoldsAllOf("run", Stores.SweepOf());
    }

    [Fact]
    public void A_lock_that_is_only_touched_still_counts()
    {
        File.SetLastWriteTimeUtc(LockFile, DateTime.UtcNow);

        Stores.Advance(first);
        first.Commit();

        stores.AssertHoldsAllOf("run", Stores.SweepOf());
    }
}
