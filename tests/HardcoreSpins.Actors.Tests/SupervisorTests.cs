using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

public sealed class SupervisorTests
{
    private const long Plenty = 1L << 34;
    private const string OneChain = "sizes = [64], models = [{ delta = 0.5pi }]";

    private readonly Dictionary<string, Job[]> _granted = [];
    private Backlog _backlog;
    private long _request;

    [Fact]
    public void Every_point_gets_a_first_estimate_before_any_goes_on_and_all_bins_are_made()
    {
        var supervisor = SupervisorOf("sizes = [64, 8, 256], models = [{ delta = [0.3pi, 0.5pi] }], replicas = 2");
        var jobs = new List<Job>();

        while (Ask(supervisor, "a", Report(workers: 1)) is [var job])
        {
            jobs.Add(job);
            _backlog.Update(job.Chain, chain => chain with { Stored = After(job) });
        }

        Assert.Equal(6, jobs.Take(6).DistinctBy(job => job.Chain.Point).Count());
        Assert.Equal((0, 12_000), (_backlog.Unfinished, _backlog.BinsDone));
    }

    [Fact]
    public void Each_node_gets_one_chain_for_each_free_worker_however_late_it_comes()
    {
        var supervisor = SupervisorOf($"{OneChain}, replicas = 10");

        Job[][] jobs =
        [
            Ask(supervisor, "a", Report(workers: 3)),
            Ask(supervisor, "b", Report(workers: 0)),
            Ask(supervisor, "c", Report(workers: 4)),
        ];

        Assert.Equal([3, 0, 4], jobs.Select(granted => granted.Length));
        Assert.Distinct(jobs.SelectMany(granted => granted).Select(job => job.Chain));
    }

    [Fact]
    public void A_node_gets_no_more_lattices_than_fit_its_memory()
    {
        var supervisor = SupervisorOf("sizes = [4096], models = [{ delta = 0.5pi }], replicas = 8");
        var lattice = _backlog.All.First().Plan.Cost.MemoryBytes;

        Assert.Empty(Ask(supervisor, "tiny", Report(workers: 8, memory: lattice - 1)));
        Assert.Equal(8, _backlog.Failed.Count());
        Assert.Equal(2, Ask(supervisor, "small", Report(workers: 8, memory: 5 * lattice / 2)).Length);
        Assert.Empty(_backlog.Failed);
    }

    [Fact]
    public void No_chain_is_given_up_while_a_node_that_might_run_it_has_yet_to_report()
    {
        var supervisor = SupervisorOf(OneChain);
        supervisor.Regroup(["b", "a"]);

        supervisor.Hear("a", Report(workers: 1, memory: 1));
        Assert.Equal(1, _backlog.Unfinished);

        supervisor.Regroup(["a"]);
        supervisor.Tick();
        Assert.Equal((0, 1), (_backlog.Unfinished, _backlog.Failed.Count()));
    }

    [Theory]
    [InlineData(1.2, 0)]
    [InlineData(3.0, 1)]
    public void An_idle_node_races_another_for_its_chain_only_if_it_is_clearly_faster(double speed, int jobs)
    {
        var supervisor = SupervisorOf(OneChain);
        Assert.Single(Ask(supervisor, "slow", Report(workers: 1)));

        Assert.Equal(jobs, Ask(supervisor, "idle", Report(workers: 2, speed: speed)).Length);
    }

    [Fact]
    public void The_longest_chain_starts_at_once_when_it_would_hold_up_the_end()
    {
        var supervisor = SupervisorOf("sizes = [8, 10, 12, 512], models = [{ delta = 0.5pi }]");

        var jobs = Ask(supervisor, "a", Report(workers: 2));

        Assert.Equal(["xy/inclusion/0.5/512x512", "xy/inclusion/0.5/8x8"], jobs.Select(job => job.Chain.Point));
    }

    [Fact]
    public void A_chain_goes_on_from_its_furthest_copy_until_the_node_with_that_copy_is_lost()
    {
        var supervisor = SupervisorOf(OneChain);
        var parked = After(Ask(supervisor, "b", Report(workers: 1))[0]);
        supervisor.Offered(parked.Chain, [new(new Source("d"), parked with { Checkpoint = null }), new(new Source("b"), parked)]);
        Ask(supervisor, "b", Report(workers: 0));

        var fetched = Assert.Single(Ask(supervisor, "c", Report(workers: 1)));
        supervisor.Offered(parked.Chain, []);
        supervisor.Forget("c");
        var repeated = Assert.Single(Ask(supervisor, "a", Report(workers: 1)));

        Assert.Equal((parked, "b"), (fetched.From, fetched.Holder));
        Assert.Equal((0, "a"), (repeated.From.Bins, repeated.Holder));
    }

    private static NodeReport Report(int workers, long memory = Plenty, double speed = 1) =>
        new(new Capacity(workers, Free: workers, workers > 0 ? memory : null, memory, speed), 0, [], [], [], LacksBins: true);

    private Supervisor SupervisorOf(string text)
    {
        _backlog = new Backlog(ChainPlan.AllOf(SweepFile.Parse(text)), chain => ChainState.Empty(chain));
        var timing = new Timing(ClusterOptions.DefaultFailureTimeout);
        return new Supervisor("a", _backlog, timing, (node, grant) => _granted[node] = grant.Jobs);
    }

    private ChainState After(Job job)
    {
        var steps = _backlog.Find(job.Chain)!.Plan.StepsUntil(job.UntilBin);
        return new ChainState(job.Chain, 0, job.UntilBin, 0, new CheckpointMark(steps, job.UntilBin, 0, 1));
    }

    private Job[] Ask(Supervisor supervisor, string node, NodeReport report)
    {
        _request++;
        supervisor.Hear(node, report with { Request = _request });
        return _granted[node];
    }
}
