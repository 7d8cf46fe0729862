using HardcoreSpins.Actors;

namespace HardcoreSpins.Cli.Tests;

public sealed class FaultTests(FaultSweep sweep) : IClassFixture<FaultSweep>, IDisposable
{
    private readonly LoopbackCluster cluster = new(sweep.Text);

    public void Dispose() => cluster.Dispose();

    [Fact]
    public async Task A_killed_worker_changes_no_byte_and_its_directory_merges_back()
    {
        var nodes = await cluster.StartWorkingAsync(2);
        var worker = cluster.StatusOf(0).Nodes.Single(node => node.IsSelf).IsSupervisor ? 1 : 0;

        KillInMidRun(nodes, worker);

        await AssertEndsWithTheSameResultsAsync(nodes, 1 - worker);
        Assert.Contains($"node {cluster.AddressOf(worker)} was lost", nodes[1 - worker].Errors);
        (await cluster.Workspace.CommandAsync("merge", "node1", "node0", "--out", "node2")).Expect(0);
        Assert.Equal(sweep.Results, cluster.ResultsOf(2));
    }

    [Fact]
    public async Task The_last_node_takes_over_from_a_supervisor_that_is_gone_with_its_directory()
    {
        var nodes = await cluster.StartWorkingAsync(2);
        var supervisor = cluster.StatusOf(0).Nodes.Single(node => node.IsSelf).IsSupervisor ? 0 : 1;

        KillInMidRun(nodes, supervisor);
        Directory.Delete(cluster.DirectoryOf(supervisor), recursive: true);

        await AssertEndsWithTheSameResultsAsync(nodes, 1 - supervisor);
        Assert.Contains($"node {cluster.AddressOf(supervisor)} was lost", nodes[1 - supervisor].Errors);
    }

    [Fact]
    public async Task A_node_that_was_frozen_past_the_timeout_rejoins_by_itself()
    {
        var nodes = await cluster.StartWorkingAsync(2);
        var before = nodes[0].Errors.Length;

        nodes[1].Signal("STOP");
        await nodes[0].WaitUntilAsync(
            () => nodes[0].Errors[before..].Contains("was lost", StringComparison.Ordinal), "the timeout");
        var lost = nodes[0].Errors.Length;
        nodes[1].Signal("CONT");

        await AssertEndsWithTheSameResultsAsync(nodes, 0, 1);
        Assert.Contains($"node {cluster.AddressOf(1)} joined", nodes[0].Errors[lost..]);
    }

    [Fact]
    public async Task After_a_power_cut_the_nodes_come_back_in_another_order_with_their_first_commands()
    {
        var nodes = await cluster.StartWorkingAsync(3);
        KillInMidRun(nodes, 0, 1, 2);

        // The two that joined node 0 must find each other without it.
        (nodes[2], nodes[1]) = (cluster.Start(2), cluster.Start(1));
        await nodes[2].WaitForMessageAsync($"node {cluster.AddressOf(1)} joined");
        nodes[0] = cluster.Start(0);

        await AssertEndsWithTheSameResultsAsync(nodes, 0, 1, 2);
    }

    private void KillInMidRun(Hcspins[] nodes, params int[] victims)
    {
        Array.ForEach(victims, victim => nodes[victim].Kill());
        Assert.All(victims, victim => Assert.Equal(RunState.Stopped, cluster.StatusOf(victim).State));
    }

    private async Task AssertEndsWithTheSameResultsAsync(Hcspins[] nodes, params int[] survivors)
    {
        foreach (var node in survivors)
        {
            Assert.DoesNotContain("MISMATCH", (await nodes[node].ExitAsync()).Expect(0).Errors);
            Assert.Equal(sweep.Results, cluster.ResultsOf(node));
        }
    }
}
