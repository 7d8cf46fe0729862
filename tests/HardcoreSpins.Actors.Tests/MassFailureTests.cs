using HardcoreSpins.Simulator;

namespace HardcoreSpins.Actors.Tests;

/// <summary>Simulated clusters that lose more members at once than Akka's heartbeats watch.</summary>
public sealed class MassFailureTests(ITestOutputHelper output)
{
    // A neighbour is missed within 7 ticks, the timeout has 20, and the verdict then spreads by gossip.
    private const double MostTimeouts = 1.5;

    [Theory]
    [InlineData(10, 1, false)]
    [InlineData(10, 2, false)]
    [InlineData(40, 1, false)]
    [InlineData(40, 5, false)]
    [InlineData(100, 50, false)]
    [InlineData(100, 50, true)]
    public void The_survivors_give_up_all_the_dead_in_about_one_timeout(int nodes, int surviving, bool areSideBySide)
    {
        var cluster = new IdleCluster(nodes, seed: nodes + surviving);
        var machines = cluster.World.Machines;
        var survivors = machines.OrderBy(_ => areSideBySide ? 0 : cluster.World.Random.Next()).TakeLast(surviving).ToList();
        var lives = IdleCluster.LivesOf(survivors);

        IdleCluster.CutPower(machines.Except(survivors));
        var timeouts = cluster.TimeoutsUntilIslandsAre(survivors);

        output.WriteLine($"{timeouts:0.00} timeouts");
        Assert.InRange(timeouts, 1, MostTimeouts);
        Assert.Empty(lives.SelectMany(life => life!.Downed).Intersect(lives));
    }

    [Fact]
    public void A_node_that_is_cut_off_goes_on_alone_downs_nobody_and_comes_back()
    {
        var cluster = new IdleCluster(nodes: 20, seed: 1);
        var loner = cluster.World.Machines[7];
        var rest = cluster.World.Machines.FindAll(machine => machine != loner);
        var lonersLife = loner.Process!.Life!;
        var lives = IdleCluster.LivesOf(rest);

        cluster.World.Network.Cuts.Add((from, to) => from == loner || to == loner);
        Assert.InRange(cluster.TimeoutsUntilIslandsAre([loner], rest), 1, MostTimeouts);
        cluster.World.Network.Cuts.Clear();
        cluster.TimeoutsUntilIslandsAre(cluster.World.Machines);

        Assert.Empty(lonersLife.Downed);
        Assert.Equal(lives, IdleCluster.LivesOf(rest));
    }

    [Fact]
    public void A_node_that_pauses_for_less_than_the_timeout_is_not_downed_with_the_dead()
    {
        var cluster = new IdleCluster(nodes: 20, seed: 2);
        var survivors = cluster.World.Machines[..10];
        var lives = IdleCluster.LivesOf(survivors);

        IdleCluster.CutPower(cluster.World.Machines[10..]);
        foreach (var (index, machine) in survivors[1..4].Index())
            cluster.World.After(4 * index, () => machine.Process!.Freeze(0.7 * cluster.World.Timeout, isAsleep: false));
        cluster.TimeoutsUntilIslandsAre(survivors);
        cluster.World.RunFor(2 * cluster.World.Timeout);

        Assert.Equal(lives, IdleCluster.LivesOf(survivors));
    }

    [Fact]
    public void Neighbours_with_a_broken_link_between_them_do_not_down_each_other_for_ever()
    {
        var cluster = new IdleCluster(nodes: 20, seed: 3);
        var machines = cluster.World.Machines;
        cluster.World.Network.Cuts.Add((from, to) => (from.Number, to.Number) is (4, 5) or (5, 4));
        // If Akka happens to have one of them watch the other, they rejoin until they stand elsewhere in its ring.
        cluster.World.RunFor(10 * cluster.World.Timeout);
        var lives = IdleCluster.LivesOf(machines);

        cluster.World.RunFor(5 * cluster.World.Timeout);

        Assert.Equal(lives, IdleCluster.LivesOf(machines));
        Assert.Equal(0, cluster.TimeoutsUntilIslandsAre(machines));
    }

    [Fact]
    public void What_an_idle_node_sends_does_not_grow_with_the_cluster_even_after_a_failure()
    {
        Assert.InRange(MedianIdleBytes(nodes: 48) / MedianIdleBytes(nodes: 24), 0.3, 1.3);

        static double MedianIdleBytes(int nodes)
        {
            var cluster = new IdleCluster(nodes, seed: 4);
            var survivors = cluster.World.Machines.FindAll(machine => machine.Number % 2 == 0);
            IdleCluster.CutPower(cluster.World.Machines.Except(survivors));
            cluster.TimeoutsUntilIslandsAre(survivors);
            cluster.World.RunFor(cluster.World.Timeout);
            survivors.ForEach(machine => machine.BytesSent = 0);
            cluster.World.RunFor(5 * cluster.World.Timeout);
            return survivors.Select(machine => machine.BytesSent).Order().ElementAt(survivors.Count / 2);
        }
    }
}
