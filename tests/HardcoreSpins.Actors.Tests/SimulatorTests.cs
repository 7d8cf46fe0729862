using HardcoreSpins.Simulator;

namespace HardcoreSpins.Actors.Tests;

public sealed class SimulatorTests
{
    [Fact]
    public void Ten_thousand_faults_lose_nothing_and_every_cluster_finishes()
    {
        var campaign = Campaign.Run(faults: 10_000, afterSeed: 0, mostNodes: 12);

        // Or the checks would have had nothing to find.
        Assert.Equal(24, campaign.Faults.Count(kind => kind.Value > 50));
        Assert.True(campaign.Episodes.Sum(episode => episode.Discarded) > 10, $"{campaign}");
    }

    /// <summary>With this seed, the call that would fetch the last edit is lost, and the failure timeout is short.</summary>
    [Fact]
    public void A_finished_node_waits_for_a_member_whose_call_for_its_edit_was_lost() =>
        Assert.Equal(2, Episode.Run(seed: 3314).Nodes);

    [Fact]
    public void A_seed_replays_event_for_event()
    {
        string Trace(int seed)
        {
            var trace = new StringWriter();
            Episode.Run(seed, mostNodes: 3, trace);
            return trace.ToString();
        }

        Assert.Equal(Trace(3), Trace(3));
        Assert.Contains("FAULT", Trace(4));
    }

    [Fact]
    public void The_checkpoints_that_a_node_receives_do_not_grow_with_the_cluster()
    {
        var (small, large) = (Scaling.Measure(nodes: 8, workers: 4, 640, seconds: 200), Scaling.Measure(32, 4, 640, 200));

        Assert.InRange(large.Checkpoints / small.Checkpoints, 0.7, 1.3);
        Assert.InRange(large.Busy, 0.93, 1);
    }
}
