using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

public sealed class PlannerTests
{
    private const long Plenty = 1L << 34;
    private const string OneChain = "sizes = [64], models = [{ delta = 0.5pi }]";

    private long _request;

    [Fact]
    public void Every_point_gets_a_first_estimate_before_any_goes_on_and_all_bins_are_made()
    {
        var planner = PlannerOf("sizes = [64, 8, 256], models = [{ delta = [0.3pi, 0.5pi] }], replicas = 2");
        var jobs = new List<Job>();

        while (Ask(planner, "a", Report(workers: 1)) is [var job])
        {
            jobs.Add(job);
            planner.Stored(After(planner, job));
        }

        Assert.Equal(6, jobs.Take(6).DistinctBy(job => job.Chain.Point).Count());
        Assert.Equal((0, 12_000), (planner.Backlog.Open, planner.Backlog.BinsDone));
    }

    [Fact]
    public void Each_node_gets_one_chain_for_each_free_worker_however_late_it_comes()
    {
        var planner = PlannerOf($"{OneChain}, replicas = 10");

        Job[][] jobs =
            [Ask(planner, "a", Report(workers: 3)), Ask(planner, "b", Report(workers: 0)), Ask(planner, "c", Report(workers: 4))];

        Assert.Equal([3, 0, 4], jobs.Select(granted => granted.Length));
        Assert.Distinct(jobs.SelectMany(granted => granted).Select(job => job.Chain));
    }

    [Fact]
    public void A_node_gets_no_more_lattices_than_fit_its_memory()
    {
        var planner = PlannerOf("sizes = [4096], models = [{ delta = 0.5pi }], replicas = 8");
        var lattice = planner.Backlog.Longest!.Plan.Cost.MemoryBytes;

        Assert.Empty(Ask(planner, "tiny", Report(workers: 8, memory: lattice - 1)));
        Assert.Equal(8, planner.Failed.Count());
        Assert.Equal(2, Ask(planner, "small", Report(workers: 8, memory: 5 * lattice / 2)).Length);
        Assert.Empty(planner.Failed);
    }

    [Fact]
    public void No_chain_is_given_up_while_a_node_that_might_run_it_has_yet_to_report()
    {
        var planner = PlannerOf(OneChain);
        planner.Regroup(["b", "a"]);

        planner.Hear("a", Report(workers: 1, memory: 1));
        Assert.Equal(1, planner.Backlog.Open);

        planner.Regroup(["a"]);
        Assert.Equal((0, 1), (planner.Backlog.Open, planner.Failed.Count()));
    }

    [Theory]
    [InlineData(1.2, 0)]
    [InlineData(3.0, 1)]
    public void An_idle_node_races_another_for_its_chain_only_if_it_is_clearly_faster(double speed, int jobs)
    {
        var planner = PlannerOf(OneChain);
        Assert.Single(Ask(planner, "slow", Report(workers: 1)));

        Assert.Equal(jobs, Ask(planner, "idle", Report(workers: 2) with { Speed = speed }).Length);
    }

    [Fact]
    public void The_longest_chain_starts_at_once_when_it_would_hold_up_the_end()
    {
        var planner = PlannerOf("sizes = [8, 10, 12, 512], models = [{ delta = 0.5pi }]");

        var jobs = Ask(planner, "a", Report(workers: 2));

        Assert.Equal(["xy/inclusion/0.5/512x512", "xy/inclusion/0.5/8x8"], jobs.Select(job => job.Chain.Point));
    }

    [Fact]
    public void A_chain_goes_on_from_its_furthest_copy_until_the_node_with_that_copy_is_lost()
    {
        var planner = PlannerOf(OneChain);
        var parked = After(planner, Ask(planner, "b", Report(workers: 1))[0]);
        planner.Hear("b", Report(workers: 1) with { Parked = [parked] });

        var fetched = Assert.Single(Ask(planner, "c", Report(workers: 1)));
        planner.Forget("b");
        planner.Forget("c");
        var repeated = Assert.Single(Ask(planner, "a", Report(workers: 1)));

        Assert.Equal((parked, "b"), (fetched.From, fetched.Holder));
        Assert.Equal((0, "a"), (repeated.From.Bins, repeated.Holder));
    }

    [Fact]
    public void A_node_whose_supervisor_does_not_answer_goes_on_with_its_own_chain()
    {
        var planner = PlannerOf($"{OneChain}, replicas = 4");
        var parked = After(planner, Ask(planner, "a", Report(workers: 1))[0]);
        planner.Stored(parked);

        planner.Hear("a", Report(workers: 1) with { Parked = [parked], Asking = 99 });

        Assert.Equal(parked, Assert.Single(planner.CarryOn(99)!.Jobs).From);
    }

    private static Planner PlannerOf(string text) =>
        new("a", new Backlog(ChainPlan.AllOf(SweepFile.Parse(text)).Values, chain => ChainState.Empty(chain)));

    private static NodeReport Report(int workers, long memory = Plenty) =>
        new(workers, memory, memory, Speed: 1, 0, Asking: 0, [], [], [], 0, IsLeaving: false, 0, 0);

    private static ChainState After(Planner planner, Job job)
    {
        var steps = planner.Backlog.Find(job.Chain)!.Plan.StepsUntil(job.UntilBin);
        return new ChainState(job.Chain, 0, job.UntilBin, 0, new CheckpointMark(steps, job.UntilBin, 0, 1));
    }

    private Job[] Ask(Planner planner, string node, NodeReport report)
    {
        planner.Hear(node, report with { Asking = ++_request });
        planner.Place(node);
        return planner.Nodes[node].Granted?.Jobs ?? [];
    }
}
