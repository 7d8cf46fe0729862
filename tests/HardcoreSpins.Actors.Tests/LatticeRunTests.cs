using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

/// <summary>Lattices of the user's own on several nodes. Each edge file is deleted before any node starts.</summary>
public sealed class LatticeRunTests : PoolTestBase
{
    private const string Lengths = "name = own, thermalization = 20, bins = 40, bin-size = 3, replicas = 3";
    private const string Wheel = "[[0, 1], [0, 2], [0, 3], [0, 4], [1, 2], [2, 3], [3, 4], [4, 1]]";

    // Three states cannot colour four sites that are all neighbours.
    private const string NoStart = $$"""
        {{Lengths}}
        lattice { name = tetrahedron, edges = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]] }
        models = [{ N = 3, p-prime = 2 }, { delta = 0.5pi }]
        """;

    [Fact]
    public async Task A_node_that_never_saw_the_file_computes_the_same_tables()
    {
        var first = Places.Node("a", workers: 0);
        await using var holder = await SweepRun.StartAsync(ReadAndDelete(), first, TestContext.Current.CancellationToken);
        var joined = await Places.StartAsync(null, Places.Node("b", workers: 2, first));

        await Task.WhenAll(Runs.EndOf(holder), Runs.EndOf(joined));

        Places.AssertTablesAreThoseOf(TextWith(Wheel), "a", "b");
    }

    [Fact]
    public async Task A_pool_gets_the_edges_with_the_submission()
    {
        var first = Places.Node("a", workers: 0);
        Pool[] pools = [await ServeAsync(first), await ServeAsync(Places.Node("b", workers: 2, first))];

        await DoAsync(pools[0], SweepRequest.Of(ReadAndDelete().Source));
        await Runs.UntilAsync(() => pools.All(pool => SweepOf(pool, "own")?.State == SweepState.Complete));

        Places.AssertTablesAreThoseOf(TextWith(Wheel), Path.Combine("a", "own"), Path.Combine("b", "own"));
    }

    [Fact]
    public async Task A_chain_without_a_start_is_given_up_at_once_and_the_rest_is_done()
    {
        var end = await Places.RunAsync(NoStart);

        Assert.Equal((RunState.Stopped, 3 * 40), (end.State, end.BinsDone));
        Assert.Equal([0, 1, 2], end.Failures.Select(failure => failure.Replica).Order());
        Assert.All(end.Failures, failure => Assert.StartsWith("it cannot start: ", failure.Reason));
        Assert.True(Places.Heard("no configuration of tetrahedron"));
        Assert.False(Places.Heard("crashed"));
    }

    [Fact]
    public async Task In_a_pool_it_fails_the_sweep()
    {
        var pool = await ServeAsync(Places.Options("pool"));

        await SubmitAsync(pool, NoStart);
        await Runs.UntilAsync(() => SweepOf(pool, "own")?.State == SweepState.Failed);

        Assert.Contains("it cannot start: ", SweepOf(pool, "own")!.Reason);
    }

    [Fact]
    public void A_large_queue_reaches_another_node_in_parts()
    {
        var record = SweepRecord.Of(ReadAndDelete(), stored: null);
        var whole = SweepQueue.Empty.With(Enumerable.Range(0, 5).Select(
            number => new QueueEntry($"{number}", record with { Name = $"{number}" }, [new(At: number, 0, 0, false)])));
        var twoEntries = 2 * Packing.Pack(whole.Entries[0]).Length;
        var held = SweepQueue.Empty;
        List<int> counts = [];

        while (held.Hash != whole.Hash && counts.Count < whole.Entries.Length)
        {
            held = held.With(whole.Except(held.Stamps).FirstPart(twoEntries));
            counts.Add(held.Entries.Length);
        }

        Assert.Equal([2, 4, 5], counts);
    }

    private static string TextWith(string edges) => $$"""
        {{Lengths}}, sizes = 6, models = [{ delta = 0.5pi }]
        lattice = [{ name = wheel, edges = {{edges}} }, { base = square, site-dilution = 0.2, bond-dilution = 0.1 }]
        """;

    private static Sweep ReadAndDelete()
    {
        using var directory = new TemporaryDirectory();
        directory.Write("wheel.csv", "from,to\n1,2\n1,3\n1,4\n1,5\n2,3\n3,4\n4,5\n5,2\n");
        return SweepFile.Read(directory.Write("scan.conf", TextWith("wheel.csv")));
    }
}
