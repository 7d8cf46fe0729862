namespace HardcoreSpins.Sweeps.Tests.Store;

public sealed class NewerProgramTests : IDisposable
{
    private const string Needed = "the sweep 'small' needs a newer hcspins";

    // What a later program might store, by the words in which this one should name it.
    private static readonly Dictionary<string, Func<SweepRecord, SweepRecord>> Novelties = new()
    {
        ["kernel version 99"] = record => record with { KernelVersion = 99 },
        ["version 99 of the search rules"] = record => record with { Rules = record.Rules with { Search = 99 } },
        ["version 99 of the default step"] = record => record with { Rules = record.Rules with { Step = 99 } },
        ["unknown measurement"] = InSchedules(schedule => schedule with { Measure = Measure.Bonds | (Measure)(1 << 30) }),
        ["unknown update"] = InSchedules(schedule => schedule with { Update = (Update)99 }),
        ["unknown start"] = InSchedules(schedule => schedule with { Start = (Start)99 }),
        ["unknown lattice"] = InSchedules(schedule => schedule with { Point = $"penrose/{schedule.Point}" }),
    };

    private static readonly Dictionary<string, Func<SweepRecord, SweepRecord>> Texts = new()
    {
        ["cannot read its text"] = record => record with { Text = $"{record.Text}\nkey-of-the-future = 1" },
        ["a point that it never had"] = record => record with { Overrides = ["sizes=[6]"] },
    };

    private readonly Stores _stores = new();

    public static TheoryData<string> Settings => [.. Novelties.Keys];

    public static TheoryData<string> SettingsAndTexts => [.. Novelties.Keys, .. Texts.Keys];

    public void Dispose() => _stores.Dispose();

    [Theory]
    [MemberData(nameof(SettingsAndTexts))]
    public void Reading_or_merging_such_a_run_says_so(string novelty)
    {
        StoreWith(novelty);

        AssertSaysSo(novelty, () => _stores.Numbers("run"));
        AssertSaysSo(novelty, () => RunMerge.Merge([_stores.PathOf("run")], _stores.PathOf("merged")));
    }

    [Theory]
    [MemberData(nameof(Settings))]
    public void Continuing_such_a_run_says_so_and_leaves_its_record(string novelty)
    {
        var edition = StoreWith(novelty).Edition();

        AssertSaysSo(novelty, () => _stores.Fill("run"));

        using var store = RunStore.OpenReadOnly(_stores.PathOf("run"));
        Assert.Equal(edition, store.Record!.Edition());
    }

    [Theory]
    [MemberData(nameof(SettingsAndTexts))]
    public void Such_a_record_from_another_node_says_so_and_is_not_stored(string novelty)
    {
        var sent = Packing.Unpack<SweepRecord>(Packing.Pack(With(novelty, SweepRecord.Of(Stores.SweepOf(), stored: null))));
        using var store = RunStore.OpenWritable(_stores.PathOf("run"));

        AssertSaysSo(novelty, () => store.Adopt(sent));

        Assert.Null(store.Record);
    }

    [Fact]
    public void Verifying_such_a_run_does_not_call_it_damaged()
    {
        StoreWith("unknown measurement");

        AssertSaysSo("unknown measurement", () => RunVerifier.Verify(_stores.PathOf("run")));
    }

    private static Func<SweepRecord, SweepRecord> InSchedules(Func<ScheduleRecord, ScheduleRecord> change) =>
        record => record with { Schedules = [.. record.Schedules.Select(change)] };

    private static SweepRecord With(string novelty, SweepRecord record) =>
        (Novelties.GetValueOrDefault(novelty) ?? Texts[novelty])(record);

    private static void AssertSaysSo(string novelty, Action action)
    {
        var message = Assert.Throws<BadInputException>(action).Message;
        Assert.StartsWith(Needed, message);
        Assert.Contains(novelty, message);
    }

    private SweepRecord StoreWith(string novelty)
    {
        _stores.Fill("run", until: 2);
        using var store = RunStore.OpenWritable(_stores.PathOf("run"));
        var record = With(novelty, store.Record!);
        store.Notes.Write("sweep", record);
        store.Commit();
        return record;
    }
}
