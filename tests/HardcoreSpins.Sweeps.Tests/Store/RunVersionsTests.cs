namespace HardcoreSpins.Sweeps.Tests.Store;

public sealed class RunVersionsTests : IDisposable
{
    private readonly Stores _stores = new();

    public void Dispose() => _stores.Dispose();

    [Fact]
    public void A_version_is_noted_once_and_after_the_earlier_ones()
    {
        FillAs("1.1.7+abc", "run");
        Assert.Equal(["1.1.7+abc"], Versions("run"));

        _stores.Fill("run", until: 20);
        _stores.Fill("run");

        Assert.Equal(["1.1.7+abc", Product.Version], Versions("run"));
    }

    [Theory]
    [InlineData("DELETE FROM notes WHERE name = 'versions'")]
    [InlineData("UPDATE notes SET data = x'00' WHERE name = 'versions'")]
    public void A_run_without_a_usable_note_goes_on_and_does_not_credit_its_bins_to_this_version(string change)
    {
        _stores.Fill("run", until: 10);
        _stores.Execute("run", change);
        Assert.Equal([RunVersions.Unrecorded], Versions("run"));

        _stores.Fill("run");

        Assert.Equal([RunVersions.Unrecorded, Product.Version], Versions("run"));
    }

    [Fact]
    public void A_refused_edit_leaves_no_trace()
    {
        FillAs("1.1.7+abc", "run");

        Assert.Throws<BadInputException>(() => _stores.Fill("run", Stores.SweepOf("seed=99")));

        Assert.Equal(["1.1.7+abc"], Versions("run"));
    }

    [Fact]
    public void A_merge_keeps_the_versions_of_every_copy()
    {
        FillAs("1.1.7+abc", "a");
        FillAs("1.1.9+def", "b");

        RunMerge.Merge([_stores.PathOf("a"), _stores.PathOf("b")], _stores.PathOf("merged"));

        Assert.Equal([Product.Version, "1.1.7+abc", "1.1.9+def"], Versions("merged"));
    }

    private void FillAs(string version, string name)
    {
        _stores.Fill(name, until: 10);
        using var store = RunStore.OpenWritable(_stores.PathOf(name));
        store.Notes.Write<string[]>("versions", [version]);
        store.Commit();
    }

    private IReadOnlyList<string> Versions(string name)
    {
        using var store = RunStore.OpenReadOnly(_stores.PathOf(name));
        return RunVersions.Of(store);
    }
}
