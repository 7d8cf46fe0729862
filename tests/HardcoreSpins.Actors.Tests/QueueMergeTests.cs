using CsCheck;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

/// <summary>The laws that let every node change the queue, and no node own it.</summary>
public sealed class QueueMergeTests
{
    private const int Nodes = 3;

    private static readonly Timing Timing = new(ClusterOptions.DefaultFailureTimeout);
    private static readonly string[] Names = ["x", "y"];

    private static readonly Sweep[,] Sweeps = MakeSweeps();

    /// <summary>The queues of three nodes, after they have obeyed some orders and heard some of each other's.</summary>
    private static readonly Gen<SweepQueue[]> Histories =
        Gen.Select(Gen.Int[0, Nodes - 1], Gen.Int[0, 7], Gen.Int[0, Names.Length - 1], Gen.Int[0, 2]).Array[0, 30].Select(Play);

    [Fact]
    public void Merging_a_queue_with_itself_changes_nothing() =>
        Holds(queues => queues[0].With(queues[0]).Hash == queues[0].Hash);

    [Fact]
    public void Two_queues_merge_alike_in_either_order() =>
        Holds(queues => queues[0].With(queues[1]).Hash == queues[1].With(queues[0]).Hash);

    [Fact]
    public void A_queue_that_has_been_merged_adds_nothing_a_second_time() => Holds(queues =>
    {
        var merged = queues[0].With(queues[1]);
        return merged.With(queues[0]).Hash == merged.Hash && merged.With(queues[1]).Hash == merged.Hash;
    });

    [Fact]
    public void Three_queues_keep_the_same_orders_however_they_are_grouped() => Holds(queues =>
        Orders(queues[0].With(queues[1]).With(queues[2])).SequenceEqual(Orders(queues[0].With(queues[1].With(queues[2])))));

    // A merge that adds schedules makes a new edition, so the grouping shows in the hash until the two results have met.
    [Fact]
    public void Nodes_that_hear_each_other_in_any_order_soon_agree() => Holds(queues =>
    {
        for (var step = 0; step < 3 * Nodes; step++)
            queues[step % Nodes] = queues[step % Nodes].With(queues[(step + 1) % Nodes]);
        return queues.DistinctBy(queue => queue.Hash).Count() == 1;
    });

    [Fact]
    public void The_entries_that_a_peer_holds_need_not_be_sent() =>
        Holds(queues => queues[0].With(queues[1].Except(queues[0].Stamps)).Hash == queues[0].With(queues[1]).Hash);

    [Fact]
    public void A_queue_survives_being_sent() =>
        Holds(queues => Packing.Unpack<SweepQueue>(Packing.Pack(queues[0])).Hash == queues[0].Hash);

    [Fact]
    public void No_merge_undoes_a_cancellation_or_a_removal_or_loses_another_submission() => Holds(queues =>
    {
        var merged = queues[0].With(queues[1]);
        var given = queues[..2].SelectMany(SubmissionsOf).ToList();
        var expected =
            from submission in given
            where !queues[0].IsRemoved(submission.Id) && !queues[1].IsRemoved(submission.Id)
            select (submission.Id, IsCancelled: given.Contains((submission.Id, true)));
        return expected.ToHashSet().SetEquals(SubmissionsOf(merged));
    });

    [Fact]
    public void A_sweep_that_takes_a_removed_name_wins_against_the_old_one_however_often_that_was_edited()
    {
        var (away, here) = (Keeper(0), Keeper(1));
        Submit(away, 0, variant: 0, time: 10);
        Submit(away, 0, variant: 1, time: 20);
        here.Hear(new QueueHeard("away", away.Held!, 0));
        here.Remove("x");
        Submit(here, 0, variant: 2, time: 10);

        var entry = Assert.Single(away.Held!.With(here.Held!).Entries);

        Assert.Equal((Sweeps[0, 2].Source.Text, 1), (entry.Record.Text, entry.Record.Schedules.Length));
    }

    [Fact]
    public void A_node_says_so_when_a_sweep_that_was_submitted_apart_replaces_its_own()
    {
        var said = new List<ICommand>();
        var (loser, winner) = (Keeper(0, said.Add), Keeper(1, said.Add));
        Submit(loser, 0, variant: 0, time: 10);
        Submit(winner, 0, variant: 1, time: 20);
        var lost = loser.Held!;

        loser.Hear(new QueueHeard("winner", winner.Held!, 0));
        winner.Hear(new QueueHeard("loser", lost, 0));

        Assert.Contains("was replaced by a sweep of that name", Assert.Single(said.OfType<Say>()).Text);
    }

    // A seed fixes only the first of CsCheck's samples, so each history is drawn from a seed of its own.
    private static void Holds(Func<SweepQueue[], bool> law)
    {
        for (var seed = 0UL; seed < 400; seed++)
        {
            var queues = Histories.Generate(new PCG(stream: 1, seed), min: null, out _);
            Assert.True(law([.. queues]), $"Seed {seed}:\n{Print(queues)}");
        }
    }

    private static string Print(SweepQueue[] queues) =>
        string.Join('\n', queues.Select(queue => string.Join("; ", Orders(queue))));

    private static IEnumerable<(ulong Id, bool IsCancelled)> SubmissionsOf(SweepQueue queue) =>
        from entry in queue.Entries
        from submission in entry.Submissions
        select (submission.IdIn(entry.Name), submission.IsCancelled);

    private static IEnumerable<string> Orders(SweepQueue queue) => queue.Entries
        .Select(entry => $"{entry.Name} {string.Join(' ', entry.Submissions.AsEnumerable())}").Order()
        .Concat(queue.Retirements.Select(retirement => $"{retirement}"))
        .Concat(queue.Removed.Select(id => $"{id}"));

    private static Sweep[,] MakeSweeps()
    {
        var sweeps = new Sweep[Names.Length, 3];
        for (var name = 0; name < Names.Length; name++)
        {
            for (var variant = 0; variant < 3; variant++)
            {
                sweeps[name, variant] =
                    SweepFile.Parse($"name = {Names[name]}, sizes = [{4 + 2 * variant}], models = [{{ delta = 0.5pi }}]");
            }
        }
        return sweeps;
    }

    private static QueueKeeper Keeper(int node, Action<ICommand>? emit = null) => new(
        new NodeSettings($"n{node}:1", 1, 1, Timing, IsPool: true, Seed: 0), SweepQueue.Empty, emit ?? (_ => { }), _ => { });

    private static void Submit(QueueKeeper keeper, int name, int variant, long time)
    {
        var old = keeper.Held!.Find(Names[name]);
        var record = SweepRecord.Of(Sweeps[name, variant], old?.Record);
        if (record != old?.Record)
            record = record with { EditedAtUnixMilliseconds = time };
        Assert.Null(keeper.Submit(new Submit(record, variant, time, Bins: 1) { CheckedAgainst = old?.Edition }));
    }

    private static SweepQueue[] Play((int Node, int Kind, int Name, int Number)[] steps)
    {
        var keepers = Enumerable.Range(0, Nodes).Select(node => Keeper(node)).ToArray();
        foreach (var (step, (node, kind, name, number)) in steps.Index())
        {
            // The nodes' clocks differ by several steps.
            var (keeper, time) = (keepers[node], 100L * step + 530 * node);
            Action[] orders =
            [
                () => Submit(keeper, name, number, time),
                () => Submit(keeper, name, number, time),
                () => keeper.Cancel(Names[name]),
                () => keeper.Remove(Names[name]),
                () => keeper.SetPriority(new SetPriority(Names[name], number, time)),
                () => keeper.Retire($"n{number}:1"),
                () => keeper.Hear(new QueueHeard("peer", keepers[number].Held!, 0)),
                () => keeper.Hear(new QueueHeard("peer", keepers[number].Held!, 0)),
            ];
            orders[kind]();
        }
        return Array.ConvertAll(keepers, keeper => keeper.Held!);
    }
}
