using HardcoreSpins.Actors;

namespace HardcoreSpins.Cli.Tests;

public sealed class FaultTests(FaultSweep sweep) : IClassFixture<FaultSweep>, IDisposable
{
    private LoopbackCluster _cluster = new(sweep.Text);
    private Hcspins[] _nodes = [];

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public async Task A_killed_worker_changes_no_byte_and_its_directory_merges_back()
    {
        var worker = 0;
        await DisturbAsync(2, async () =>
        {
            worker = 1 - Supervisor();
            var seen = _nodes[1 - worker].Errors.Length;
            KillInMidRun(worker);
            await UntilNodeSaysAsync(1 - worker, seen, $"node {_cluster.AddressOf(worker)} was lost");
        });

        await AssertEndsWithTheSameResultsAsync(1 - worker);
        (await _cluster.Workspace.CommandAsync("merge", "node1", "node0", "--out", "node2")).Expect(0);
        Assert.Equal(await sweep.ResultsAsync(), _cluster.ResultsOf(2));
    }

    [Fact]
    public async Task The_last_node_takes_over_from_a_supervisor_that_is_gone_with_its_directory()
    {
        var supervisor = 0;
        await DisturbAsync(2, async () =>
        {
            supervisor = Supervisor();
            var seen = _nodes[1 - supervisor].Errors.Length;
            KillInMidRun(supervisor);
            Directory.Delete(_cluster.DirectoryOf(supervisor), recursive: true);
            await UntilNodeSaysAsync(1 - supervisor, seen, $"node {_cluster.AddressOf(supervisor)} was lost");
        });

        await AssertEndsWithTheSameResultsAsync(1 - supervisor);
    }

    [Fact]
    public async Task A_node_that_was_frozen_past_the_timeout_rejoins_by_itself()
    {
        await DisturbAsync(2, async () =>
        {
            var seen = _nodes[0].Errors.Length;
            _nodes[1].Signal("STOP");
            await UntilNodeSaysAsync(0, seen, "was lost");

            seen = _nodes[0].Errors.Length;
            _nodes[1].Signal("CONT");
            await UntilNodeSaysAsync(0, seen, $"node {_cluster.AddressOf(1)} joined");
        });

        await AssertEndsWithTheSameResultsAsync(0, 1);
    }

    [Fact]
    public async Task After_a_power_cut_the_nodes_come_back_in_another_order_with_their_first_commands()
    {
        await DisturbAsync(3, async () =>
        {
            KillInMidRun(0, 1, 2);

            // The two that joined node 0 must find each other without it.
            (_nodes[2], _nodes[1]) = (_cluster.Start(2), _cluster.Start(1));
            await UntilNodeSaysAsync(2, 0, $"node {_cluster.AddressOf(1)} joined");
            _nodes[0] = _cluster.Start(0);
        });

        await AssertEndsWithTheSameResultsAsync(0, 1, 2);
    }

    /// <summary>
    /// Starts nodes and plays a fault on them. A sweep that is complete before the fault has played out shows nothing,
    /// and then it all begins again with a longer one.
    /// </summary>
    private async Task DisturbAsync(int count, Func<Task> fault)
    {
        while (true)
        {
            try
            {
                _nodes = await _cluster.StartWorkingAsync(count);
                await fault();
                return;
            }
            catch (Exception) when (sweep.CanGrow && Enumerable.Range(0, count).Any(HoldsEveryBin))
            {
                TestContext.Current.TestOutputHelper?.WriteLine("The sweep ended too soon, and is doubled.");
            }
            _cluster.Dispose();
            sweep.Grow();
            _cluster = new(sweep.Text);
        }
    }

    private bool HoldsEveryBin(int node) => _cluster.StatusOf(node) is { } status && status.BinsDone == status.BinsTotal;

    private int Supervisor() => _cluster.StatusOf(0).Nodes.Single(node => node.IsSelf).IsSupervisor ? 0 : 1;

    private Task UntilNodeSaysAsync(int node, int seen, string text) =>
        _nodes[node].WaitUntilAsync(() => _nodes[node].Errors[seen..].Contains(text, StringComparison.Ordinal), $"'{text}'");

    private void KillInMidRun(params int[] victims)
    {
        Array.ForEach(victims, victim => _nodes[victim].Kill());
        Assert.All(victims, victim => Assert.Equal(RunState.Stopped, _cluster.StatusOf(victim).State));
    }

    private async Task AssertEndsWithTheSameResultsAsync(params int[] survivors)
    {
        foreach (var node in survivors)
            Assert.DoesNotContain("MISMATCH", (await _nodes[node].ExitAsync()).Expect(0).Errors);
        var expected = await sweep.ResultsAsync();
        Assert.All(survivors, node => Assert.Equal(expected, _cluster.ResultsOf(node)));
    }
}
