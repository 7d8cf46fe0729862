namespace HardcoreSpins.Sweeps.Tests.Store;

public sealed class OwnerTests : IDisposable
{
    private readonly Stores _stores = new();

    public OwnerTests() => _stores.Fill("run", until: 10);

    private string Run => _stores.PathOf("run");

    private string OwnerPath => Path.Combine(Run, OwnerFile.FileName);

    public void Dispose() => _stores.Dispose();

    [Fact]
    public void A_record_is_read_back_but_no_beginning_of_it_is()
    {
        var owner = new Owner(Guid.NewGuid().ToString("N"), ProcessIdentity.Current, LockInode: 7, HasWorkingLock: true);
        var text = owner.ToText();

        Assert.Equal(owner, Owner.Parse("a-later-field=1\n" + text));
        Assert.All(Enumerable.Range(0, text.Length - 1), length => Assert.Null(Owner.Parse(text[..length])));
    }

    [Fact]
    public void A_record_that_a_power_cut_left_empty_holds_nothing()
    {
        File.WriteAllText(OwnerPath, "");
        File.SetLastWriteTimeUtc(OwnerPath, DateTime.UnixEpoch);

        Assert.False(RunLock.IsHeld(Run));
        Assert.Equal(4 * 20, _stores.Fill("run"));
    }

    [Fact]
    public void A_successor_that_died_halfway_is_succeeded_too()
    {
        var first = RecordOfAnEndedOwner();
        var second = RecordOfAnEndedOwner();
        File.WriteAllText(OwnerPath, first.ToText());
        File.WriteAllText($"{OwnerPath}.{first.Token}", second.ToText());

        Assert.Equal(4 * 20, _stores.Fill("run"));

        Assert.Empty(Directory.GetFiles(Run, OwnerFile.FileName + "*"));
    }

    [Fact]
    public void A_writer_puts_its_record_back_and_goes_on()
    {
        using var store = RunStore.OpenWritable(Run);
        var record = File.ReadAllText(OwnerPath);
        Stores.Advance(store);
        File.Delete(OwnerPath);

        store.Commit();

        Assert.Equal(record, File.ReadAllText(OwnerPath));
        _stores.AssertHoldsAllOf("run", Stores.SweepOf());
    }

    [Fact]
    public void A_holder_that_does_nothing_still_has_a_heartbeat()
    {
        using var held = RunLock.Acquire(Run);
        File.SetLastWriteTimeUtc(OwnerPath, DateTime.UnixEpoch);

        Assert.True(SpinWait.SpinUntil(() => !OwnerRecord.Read(OwnerPath)!.LooksExpired, TimeSpan.FromMinutes(4)));
    }

    [Fact]
    public void A_pools_store_knows_when_it_was_moved_or_taken_over()
    {
        var folder = _stores.PathOf("queue");
        using var notes = new NoteStore(folder, Patience.Default);
        notes.RequireOwnership();

        Directory.Move(folder, folder + "-moved");
        Assert.Contains("moved or deleted", Assert.Throws<StoreException>(notes.RequireOwnership).Message);
        Directory.Move(folder + "-moved", folder);
        File.WriteAllText(Path.Combine(folder, OwnerFile.FileName), RecordOfAnEndedOwner().ToText());
        Assert.Contains("has taken over", Assert.Throws<StoreException>(notes.RequireOwnership).Message);
    }

    private Owner RecordOfAnEndedOwner()
    {
        using var held = RunLock.Acquire(Run);
        return OwnerRecord.Read(OwnerPath)!.Owner!;
    }
}
