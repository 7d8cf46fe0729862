namespace HardcoreSpins.Sweeps.Tests.Store;

public sealed class DeletedLockTests : IDisposable
{
    private readonly Stores _stores = new();
    private readonly RunStore _first;

    public DeletedLockTests()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not delete an open file.");
        _stores.Fill("run", until: 10);
        // As old as the lock of a real run, whatever the clock's resolution.
        File.SetLastWriteTimeUtc(LockFile, DateTime.UtcNow.AddHours(-1));
        _first = RunStore.OpenWritable(_stores.PathOf("run"));
    }

    private string LockFile => Path.Combine(_stores.PathOf("run"), RunLock.FileName);

    public void Dispose()
    {
        _first.Dispose();
        _stores.Dispose();
    }

    [Fact]
    public void A_writer_puts_its_lock_back_and_goes_on()
    {
        File.Delete(LockFile);
        _first.CommitIfFree();

        Assert.Contains("another hcspins process", Assert.Throws<StoreException>(() => _stores.Fill("run")).Message);
        Stores.Advance(_first);
        _first.Commit();
        _stores.AssertHoldsAllOf("run", Stores.SweepOf());
    }

    [Fact]
    public void A_writer_commits_nothing_once_another_holds_the_lock()
    {
        var saved = _stores.Numbers("run");
        Stores.Advance(_first);
        File.Delete(LockFile);
        using var second = RunLock.Acquire(_stores.PathOf("run"));

        Assert.Contains("another process has taken over", Assert.Throws<StoreException>(_first.Commit).Message);
        Assert.Equal(saved, _stores.Numbers("run"));
    }

    [Fact]
    public void A_writer_that_slept_while_another_came_and_went_writes_no_more()
    {
        File.Delete(LockFile);
        _stores.Fill("run");

        var failure = Assert.Throws<StoreException>(() => _first.Adopt(Stores.SweepOf("bins=5")));

        Assert.Contains("another process has taken over", failure.Message);
        _stores.AssertHoldsAllOf("run", Stores.SweepOf());
    }

    [Fact]
    public void A_lock_that_is_only_touched_still_counts()
    {
        File.SetLastWriteTimeUtc(LockFile, DateTime.UtcNow);

        Stores.Advance(_first);
        _first.Commit();

        _stores.AssertHoldsAllOf("run", Stores.SweepOf());
    }
}
