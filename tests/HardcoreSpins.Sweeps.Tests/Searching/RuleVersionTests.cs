using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps.Tests.Store;

namespace HardcoreSpins.Sweeps.Tests.Searching;

/// <summary>Plays a later program, which has a second version of the search rules or of the default step.</summary>
public sealed class RuleVersionTests : IDisposable
{
    private const string Text = """
        lattice = cubic, sizes = [4, 5, 6], thermalization = 20, bin-size = 5, bins = 150, error = 0.02pi
        models = [{ delta { find = transition, from = 0.75pi, to = 0.85pi, error = ${error} } }]
        """;

    // As release d5940e0 wrote it into a run.db.
    private const string RecordOfRelease =
        "maFhzQEsAQHPAAABoqpQ4dimYS5jb25m2SdzaXplcz1bNF0sYmlucz0yLG1vZGVscz1be2RlbHRhPTAuNXBpfV2RqH"
        + "NlZWQ9MzAwkZy0eHkvaW5jbHVzaW9uLzAuNS80eDQAwM0nEGQAAAMBwgDD";

    private const int SecondMoves = 7;

    private static readonly Rulebook Today = Rulebook.Known;
    private static readonly Rulebook WithSecondSearch = Today with { Searches = [.. Today.Searches, new SecondRules()] };
    private static readonly Rulebook WithSecondStep = Today with { Steps = [.. Today.Steps, (_, _, _) => new(SecondMoves)] };
    private static readonly Rulebook WithBoth = new(WithSecondSearch.Searches, WithSecondStep.Steps);

    private readonly Stores _stores = new();

    public void Dispose() => _stores.Dispose();

    [Fact]
    public void A_new_run_takes_the_newest_rules_and_opens_with_them_again()
    {
        WithBoth.Pretend(() => Finish("new"));

        var (record, sweep) = WithBoth.Pretend(() => Read("new"));

        Assert.Equal(WithBoth.Newest, record.Rules);
        Assert.Equal(SecondRules.Ending, sweep.Trails.Single().Ending?.Text);
        Assert.Equal([SecondMoves], sweep.Points.Select(point => point.Schedule.Step.Moves).Distinct());
    }

    [Fact]
    public void A_stored_search_goes_on_under_its_own_rules_also_after_an_edit()
    {
        _stores.Fill("old", SweepFile.Parse(Text));
        var edition = Read("old").Record.Edition();

        WithBoth.Pretend(() => Finish("old"));
        Assert.Equal(edition, Read("old").Record.Edition());
        Assert.True(WithBoth.Pretend(() => Finish("old", "sizes+=8")) > 0);

        Finish("fresh", "sizes+=8");
        Assert.Equal(Today.Newest, Read("old").Record.Rules);
        Assert.Equal(_stores.Numbers("fresh"), WithBoth.Pretend(() => _stores.Numbers("old")));
    }

    [Theory]
    [InlineData("the search rules")]
    [InlineData("the default step")]
    public void Copies_that_began_under_different_rules_are_not_merged(string rules)
    {
        var later = rules == "the search rules" ? WithSecondSearch : WithSecondStep;
        _stores.Fill("old", SweepFile.Parse(Text));
        later.Pretend(() => _stores.Fill("new", SweepFile.Parse(Text)));

        var refusal = Assert.Throws<BadInputException>(
            () => later.Pretend(() => RunMerge.Merge([_stores.PathOf("old"), _stores.PathOf("new")], _stores.PathOf("both"))));

        Assert.Matches($@"the version of {rules} is \d+, but the stored bins were made with \d+", refusal.Message);
    }

    [Fact]
    public void The_rules_do_not_matter_to_listed_points()
    {
        _stores.Fill("old", until: 10);
        WithBoth.Pretend(() => _stores.Fill("new"));

        var outcome = WithBoth.Pretend(() => RunMerge.Merge([_stores.PathOf("new")], _stores.PathOf("old")));

        Assert.Empty(outcome.Mismatches);
        Assert.Equal(WithBoth.Pretend(() => _stores.Numbers("new")), WithBoth.Pretend(() => _stores.Numbers("old")));
    }

    [Fact]
    public void A_record_of_the_release_packs_to_its_own_bytes_and_is_not_edited_by_its_file()
    {
        var stored = Convert.FromBase64String(RecordOfRelease);

        var record = Packing.Unpack<SweepRecord>(stored);

        Assert.Equal(RuleVersions.First, record.Rules);
        Assert.Equal(stored, Packing.Pack(record));
        Assert.Same(record, WithBoth.Pretend(() => SweepRecord.Of(record.ToSweep(), record)));
    }

    [Fact]
    public void Later_versions_travel_with_a_record_and_are_part_of_its_edition()
    {
        var first = Packing.Unpack<SweepRecord>(Convert.FromBase64String(RecordOfRelease));
        var later = first with { Rules = new(Search: 3, Step: 2) };

        Assert.Equal(later.Rules, Packing.Unpack<SweepRecord>(Packing.Pack(later)).Rules);
        Assert.NotEqual(first.Edition(), later.Edition());
    }

    private (SweepRecord Record, Sweep Sweep) Read(string name)
    {
        using var store = RunStore.OpenReadOnly(_stores.PathOf(name));
        return (store.Record!, store.Sweep);
    }

    /// <summary>Returns the number of bins made.</summary>
    private int Finish(string name, params string[] edits)
    {
        using var store = RunStore.OpenWritable(_stores.PathOf(name));
        store.Adopt(SweepFile.Parse(Text, edits));
        var made = 0;
        while (store.Sweep.Trails.Single().Ending is null)
            made += Stores.Advance(store);
        store.Commit();
        return made;
    }

    private sealed class SecondRules : SearchRules
    {
        public const string Ending = "the second rules stop after one round";

        public override SearchTrail Next(SearchTrail trail, IReadOnlyDictionary<Point, PointResult> results) =>
            trail.Ended(SearchOutcome.Limited, Ending);
    }
}
