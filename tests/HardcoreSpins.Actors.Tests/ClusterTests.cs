using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

/// <summary>Nodes in one process, on loopback. Kills and freezes are tested on real processes, with the command line.</summary>
public sealed class ClusterTests : IAsyncDisposable
{
    private readonly Runs _runs = new();

    public ValueTask DisposeAsync() => _runs.DisposeAsync();

    [Fact]
    public async Task Every_node_ends_with_a_full_copy_even_one_that_computes_nothing()
    {
        var text = $"{Runs.Small}\nbins = 5000, target-error {{ chi = 2% }}";
        var first = _runs.Node("a", workers: 0);
        SweepRun[] nodes =
            [await _runs.StartAsync(text, first), await _runs.StartAsync(null, _runs.Node("b", workers: 2, first))];

        var ends = await Task.WhenAll(nodes.Select(Runs.EndOf));

        Assert.All(ends, end => Assert.Equal((RunState.Complete, ends[0].BinsTotal), (end.State, end.BinsDone)));
        Assert.Equal(nodes[0].Store.Chains.All.ToHashSet(), nodes[1].Store.Chains.All.ToHashSet());
        _runs.AssertTablesAreThoseOf(text, "a", "b");
    }

    [Fact]
    public async Task A_large_lattice_moves_to_another_node_and_goes_on_from_its_checkpoint()
    {
        const string Text =
            "sizes = [600], models = [{ delta = 0.5pi }], thermalization = 0, bin-size = 1, moves-per-step = 1, bins = 9";
        await _runs.RunAsync($"{Text}\nbins = 5", _runs.Options("a"));
        var (first, made) = (_runs.Node("a", workers: 0), new List<int>());
        await using (var holder = await _runs.StartAsync(Text, first))
        await using (var copy = await _runs.StartAsync(null, _runs.Node("b", workers: 0, first)))
            await Runs.UntilAsync(() => copy.Store.Chains.All.SequenceEqual(holder.Store.Chains.All));

        await _runs.RunAsync(Text, _runs.Options("b") with { InspectBin = (_, bin) => made.Add(bin.Index) });

        Assert.Equal([5, 6, 7, 8], made);
        _runs.AssertTablesAreThoseOf(Text, "b");
    }

    [Fact]
    public async Task Target_errors_stop_at_the_same_bins_when_replicas_run_on_several_nodes()
    {
        var text = $"{Runs.Small}\nbins = 1e6, replicas = 3, target-error {{ chi = 0.3% }}";
        var (first, working) = (_runs.Node("a", workers: 2), new CountdownEvent(2));
        // Neither node makes a second bin before both have work.
        Action<ChainId, Bin> Meeting()
        {
            var arrived = 0;
            return (_, _) =>
                Assert.True((Interlocked.Exchange(ref arrived, 1) == 0 && working.Signal()) || working.Wait(Hcspins.Patience));
        }

        SweepRun[] nodes =
        [
            await _runs.StartAsync(text, first with { InspectBin = Meeting() }),
            await _runs.StartAsync(null, _runs.Node("b", workers: 1, first) with { InspectBin = Meeting() }),
        ];
        var ends = await Task.WhenAll(nodes.Select(Runs.EndOf));

        Assert.All(ends, end => Assert.InRange(end.BinsTotal, 1000, 1_000_000));
        _runs.AssertTablesAreThoseOf(text, "a", "b");
    }

    [Fact]
    public async Task Bins_of_a_faulty_machine_are_reported_discarded_and_computed_again()
    {
        var half = $"{Runs.Small}\nbins = 45";
        await _runs.RunAsync(half, _runs.Options("a"));
        await _runs.RunAsync(half, _runs.Options("b") with
        {
            InspectBin = (chain, bin) =>
                bin.Means[0] += chain == new ChainId("xy/inclusion/0.5/8x8", 0) && bin.Index == 7 ? 1e-9 : 0,
        });
        var first = _runs.Node("a", workers: 0);
        SweepRun[] nodes =
            [await _runs.StartAsync(Runs.Small, first), await _runs.StartAsync(null, _runs.Node("b", workers: 1, first))];

        var ends = await Task.WhenAll(nodes.Select(Runs.EndOf));

        Assert.All(ends, end => Assert.Equal((RunState.Complete, 1), (end.State, end.Mismatches)));
        Assert.True(_runs.Heard("MISMATCH: two copies of the bins of XY Δ=0.5π L=8, replica 0 differ"));
        _runs.AssertTablesAreThoseOf(Runs.Small, "a", "b");
    }

    [Fact]
    public async Task An_edit_reaches_the_other_nodes_and_an_old_command_does_not_undo_it()
    {
        var edited = $"{Runs.Small}\nsizes = [4, 10]";
        var first = _runs.Node("a", workers: 0);
        var second = _runs.Node("b", workers: 0, first);
        var original = await _runs.StartAsync(Runs.Small, first);
        await using (var joined = await _runs.StartAsync(null, second))
            await Runs.UntilAsync(() => joined.Status.Nodes.Count == 2);

        // The directory alone remembers the cluster.
        await using (var editor = await _runs.StartAsync(edited,
            second with { Workers = 1, Cluster = second.Cluster! with { Peers = [] } }))
            await Task.WhenAll(Runs.EndOf(editor), Runs.EndOf(original));
        await original.DisposeAsync();
        var restarted = await _runs.RunAsync(Runs.Small, first);

        Assert.Equal((RunState.Complete, 720), (restarted.State, restarted.BinsTotal));
        _runs.AssertTablesAreThoseOf(edited, "a", "b");
    }

    [Theory]
    [InlineData("name = other", "it runs another sweep, 'small' with seed 1, and this node runs 'other' with seed 1")]
    [InlineData("seed = 2", "it runs another sweep, 'small' with seed 1, and this node runs 'small' with seed 2")]
    [InlineData("bin-size = 4", "bin-size of clock/exclusion/5/2/4x4 is")]
    public async Task A_node_with_other_data_is_refused_and_told_why(string change, string reason)
    {
        await _runs.RunAsync($"{Runs.Small}\nbins = 2", _runs.Options("a"));
        var first = _runs.Node("a", workers: 0);
        var cluster = await _runs.StartAsync(Runs.Small, first);
        await _runs.RunAsync($"{Runs.Small}\nbins = 2\n{change}", _runs.Options("b"));

        var stranger = await _runs.StartAsync(null, Runs.WithTimeout(_runs.Node("b", workers: 0, first), seconds: 120));

        Assert.Contains(reason, (await Assert.ThrowsAsync<BadInputException>(() => Runs.EndOf(stranger))).Message);
        Assert.Equal((RunState.Running, 24), (cluster.Status.State, cluster.Status.BinsDone));
    }

    [Fact]
    public async Task A_node_may_bind_one_address_and_advertise_a_name()
    {
        var first = _runs.Node("a", workers: 0);
        var name = NodeAddress.Parse($"LocalHost:{first.Cluster!.Listen.Port}");
        var named = await _runs.StartAsync(Runs.Small, first with { Cluster = first.Cluster with { Advertise = name } });
        await _runs.StartAsync(null, _runs.Node("b", workers: 1, first));

        var end = await Runs.EndOf(named);

        Assert.Equal((RunState.Complete, $"localhost:{name.Port}"), (end.State, end.Nodes.Single(node => node.IsSelf).Name));
    }
}
