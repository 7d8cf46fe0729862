using System.Text.RegularExpressions;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

public sealed partial class DeciderTests
{
    private const string A = "a:1", B = "b:1";

    private static readonly Timing Timing = new(ClusterOptions.DefaultFailureTimeout);
    private static readonly SweepQueue Queue =
        new([QueueEntry.OfPlainRun(SweepRecord.Of(SweepFile.Parse(Runs.Small), null))], []);

    private readonly List<ICommand> _commands = [];
    private TimeSpan _now;

    [Fact]
    public void No_decider_touches_a_clock_a_socket_a_task_a_disk_or_an_actor()
    {
        string[] folders = ["Node", "Sweep", "Queue", "Supervisor", "Progress", "Copying", "Membership"];
        string[] hosts = ["Node.cs", "NodeActor.cs", "StoreActor.cs", "StoreTransfers.cs", "LinkActor.cs"];
        var files = folders.SelectMany(folder => Directory.GetFiles(Repository.PathOf("src", "HardcoreSpins.Actors", folder)))
            .Where(file => !hosts.Contains(Path.GetFileName(file)));

        Assert.All(files, file => Assert.DoesNotMatch(Impure(), Comments().Replace(File.ReadAllText(file), "")));
        Assert.Matches(Impure(), File.ReadAllText(Repository.PathOf("src", "HardcoreSpins.Actors", "Node", "NodeActor.cs")));
    }

    [Theory]
    [InlineData(null, NodeState.Left, "node b:1 left")]
    [InlineData("the disk is full", NodeState.Failed, "node b:1 failed, and its points go on elsewhere: the disk is full")]
    public void A_node_that_fails_does_not_pass_for_one_that_left(string? failure, NodeState state, string text)
    {
        var rejoiner = MemberBeside(B);

        Tell(rejoiner, new Envelope(B, 0, new Farewell($"{B}#1", WillReturn: false, failure)));

        Assert.Equal(text, _commands.OfType<Say>().Last().Text);
        Assert.Equal(state, _commands.OfType<Pass>().Select(pass => pass.Event).OfType<Island>().Last().Gone[B]);
    }

    [Fact]
    public void A_node_that_moves_to_another_island_is_lost_only_if_it_stays_away()
    {
        var rejoiner = MemberBeside(B);
        Tell(rejoiner, new Envelope(B, 0, new Farewell($"{B}#1", WillReturn: true, null)));

        Tick(rejoiner, Timing.TimeoutTicks);
        Assert.DoesNotContain(_commands, command => command is Say { Severity: Severity.Warning });
        Tick(rejoiner, 1);
        Assert.Contains("was lost", _commands.OfType<Say>().Last().Text);
    }

    [Fact]
    public void A_node_starts_afresh_when_the_rest_of_its_island_does_not_count_it()
    {
        var rejoiner = MemberBeside(B, "c:1");
        Tick(rejoiner, Timing.TimeoutTicks + 1);
        Assert.Contains(new Call(B), _commands);

        Tell(rejoiner, new Answered(B, new Greeting(B, 1, 1, null, null, Queue.Hash, new($"{B}#1", [$"{B}#1", "c:1#1"]))));

        Assert.Contains(new StartLife(2), _commands);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_retired_address_is_dialled_no_more(bool isRetired)
    {
        var rejoiner = new Rejoiner(Settings(), isRetired ? Queue.Toggling(B) : Queue, remembered: [B], seeds: [B]);

        Tick(rejoiner, 30);

        Assert.Equal(!isRetired, _commands.Contains(new Call(B)));
    }

    [Fact]
    public void A_finished_node_does_not_wait_for_the_receipt_of_one_that_was_leaving_and_has_fallen_silent()
    {
        var (node, entry) = (new NodeDecider(Settings(), Queue, []), Queue.Entries[0]);
        Tell(node, new Island([A, B], new Dictionary<string, NodeState>(), Queue.Hash));
        Tell(node, new InSweep("", new Opened(entry.Record, Plans: [], [ChainState.Empty(new("old", 0))])));
        Tell(node,
            new Envelope(B, entry.Edition.Hash, new News(5, true, 5, 5, false, [], [], Receipt: 0, false, IsLeaving: true)));

        Tick(node, Timing.SilenceTicks);
        Assert.DoesNotContain(new ForSweep("", new Close()), _commands);
        Tick(node, 1);
        Assert.Contains(new ForSweep("", new Close()), _commands);
    }

    [Fact]
    public void A_node_whose_supervisor_does_not_answer_goes_on_with_its_own_chain_and_then_supervises()
    {
        var (node, entry) = (new NodeDecider(Settings(), Queue, []), Queue.Entries[0]);
        var plans = ChainPlan.AllOf(SweepFile.Parse(Runs.Small));
        Tell(node, new Island([B, A], new Dictionary<string, NodeState>(), Queue.Hash));
        Tell(node, new InSweep("", new Opened(entry.Record, plans, [])));
        var request = _commands.OfType<Send>().Select(send => send.Message).OfType<NodeReport>().Last().Request;
        var job = new Job(ChainState.Empty(plans[5].Id), B, UntilBin: 1, Seconds: 1);
        Tell(node, new Envelope(B, entry.Edition.Hash, new Grant(request, [job], Judgement.None)));
        Tell(node, new InSweep("", new JobEnded(job.Chain)));

        Tick(node, 2);
        var started = _commands.OfType<ForSweep>().Select(command => command.Command).OfType<StartJob>();
        Assert.Equal([job.Chain, job.Chain], started.Select(start => start.Job.Chain));
        Tick(node, 2);
        Assert.Equal(A, node.View().Sweeps[0].Sweep!.SupervisorName);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_edit_is_not_called_done_if_the_node_stops_before_it_has_taken_it(bool isTaken)
    {
        var (node, old) = (new NodeDecider(Settings() with { Workers = 0 }, Queue, []), Queue.Entries[0].Record);
        var edited = SweepRecord.Of(SweepFile.Parse(Runs.Small, "bins=91"), old);
        var plans = ChainPlan.AllOf(SweepFile.Parse(Runs.Small));
        Tell(node, Actors.Tick.Instance);
        Tell(node, new InSweep("", new Opened(old, plans, [])));
        Tell(node, new Ordered(1, new Submit(edited, null, 0, 0)));
        if (isTaken)
            Tell(node, new InSweep("", new Closed()));

        Tell(node, new Ordered(2, new Control(ControlKind.Stop)));
        if (isTaken)
            Tell(node, new InSweep("", new Opened(edited, plans, [])));
        Tell(node, new InSweep("", new Closed()));

        var refusal = _commands.OfType<Answer>().Single(answer => answer.Id == 1).Refusal;
        Assert.Equal(isTaken ? null : "the process stopped before it took the edit", refusal?.Split(':')[0]);
    }

    private static NodeSettings Settings() => new(A, Workers: 1, 1L << 34, Timing, IsPool: false, Seed: 1);

    [GeneratedRegex(
        @"\bAkka\b|IActorRef|\bTask\b|Thread|Stopwatch|DateTime|Environment\."
        + @"|Random\.Shared|Socket|\bFile\.|RunStore|ChainStore")]
    private static partial Regex Impure();

    [GeneratedRegex("//.*")]
    private static partial Regex Comments();

    private Rejoiner MemberBeside(params string[] others)
    {
        var rejoiner = new Rejoiner(Settings(), Queue, [], []);
        Tick(rejoiner, 1);
        Tell(rejoiner, new Started(1));
        Tell(rejoiner, new Viewed(1, new($"{A}#1", [$"{A}#1", .. others.Select(other => $"{other}#1")]), []));
        return rejoiner;
    }

    private void Tell(Decider decider, IEvent happened) => _commands.AddRange(decider.Decide(happened, _now));

    private void Tick(Decider decider, int ticks)
    {
        for (var tick = 0; tick < ticks; tick++, _now += Timing.Tick)
            Tell(decider, Actors.Tick.Instance);
    }
}
