namespace HardcoreSpins.Simulator;

/// <summary>What must hold of the users' orders, in every queue that a node saves and in the one that all end with.</summary>
internal sealed class QueueWitness(World world)
{
    /// <summary>What nodes have answered for. A promise is void if its node loses its disk.</summary>
    private readonly List<(Machine Machine, Action<SweepQueue> Check)> _promises = [];

    // The submissions that a node knew when it was told to cancel or remove their sweep.
    private readonly HashSet<Given> _cancelled = [];
    private readonly HashSet<Given> _removed = [];

    private Witness Witness => world.Witness;

    public bool WasEverRemoved(string name) => _removed.Any(submission => submission.Name == name);

    public void LostDisk(Machine machine) => _promises.RemoveAll(promise => promise.Machine == machine);

    /// <summary>Called before a node is given an order, with the queue that it has.</summary>
    public void Ordering(IOrder order, SweepQueue? queue)
    {
        if (order is Cancel(var cancelled))
            _cancelled.UnionWith(SubmissionsOf(queue, cancelled));
        if (order is Remove(var removed))
            _removed.UnionWith(SubmissionsOf(queue, removed));
    }

    /// <summary>Called when a pool's node has changed its queue for an order.</summary>
    public void Obeyed(Machine machine, IOrder order, SweepQueue before, SweepQueue after)
    {
        switch (order)
        {
            case Submit { Record: var record } submit:
                var entry = after.Find(record.Name);
                Witness.Require(
                    entry is { IsCancelled: false } && entry.Record.Text == record.Text, "a submission has no effect");
                Witness.Require(
                    entry!.Priority == (submit.Priority ?? before.Find(record.Name)?.Priority ?? 0),
                    "a submitted sweep has the wrong priority");
                var submitted = Given.Of(record.Name, entry.Submissions[^1]);
                Promise(machine, "a submission was lost",
                    last => SubmissionsOf(last, record.Name).Contains(submitted) || _removed.Contains(submitted));
                break;
            case Cancel(var name):
                var seen = SubmissionsOf(before, name).ToList();
                Witness.Require(after.Find(name)?.IsCancelled == true, "a cancellation has no effect");
                Promise(machine, "a cancellation was undone", last => last.Find(name)?.Submissions
                    .Any(submission => !submission.IsCancelled && seen.Contains(Given.Of(name, submission))) != true);
                break;
            case Remove(var name):
                var removed = SubmissionsOf(before, name).ToList();
                Witness.Require(after.Find(name) is null, "a removal has no effect");
                Promise(machine, "a removed sweep came back", last => !SubmissionsOf(last, name).Intersect(removed).Any());
                break;
            case SetPriority(var name, var priority, _):
                Witness.Require(after.Find(name)?.Priority == priority, "a change of priority has no effect");
                var changedAt = after.Find(name)!.PriorityChange!.At;
                Promise(machine, "a change of priority was lost",
                    last => last.Find(name)?.PriorityChange?.At >= changedAt || WasEverRemoved(name));
                break;
        }
    }

    /// <summary>No merge loses anything, and nothing is cancelled or removed that no user has named.</summary>
    public void Saving(SweepQueue? before, SweepQueue after)
    {
        foreach (var old in before?.Entries ?? [])
        {
            var entry = after.Find(old.Name);
            if (entry == old)
                continue;
            var kept = false;
            foreach (var submission in old.Submissions)
            {
                var now = entry?.Submissions.FirstOrDefault(one => one.Identity == submission.Identity);
                Witness.Require(
                    now is not null || _removed.Contains(Given.Of(old.Name, submission)), "a merge loses a submission");
                Witness.Require(now is not { IsCancelled: false } || !submission.IsCancelled, "a merge undoes a cancellation");
                kept |= now is not null;
            }
            Witness.Require(!kept || !old.Edition.IsNewerThan(entry!.Edition), "a merge undoes an edit");
        }
        foreach (var entry in after.Entries)
        {
            Witness.Require(
                entry.Submissions.All(one => !one.IsCancelled || _cancelled.Contains(Given.Of(entry.Name, one))),
                $"'{entry.Name}' was cancelled unseen");
        }
        foreach (var (first, second) in after.Entries.Zip(after.Entries.Skip(1)))
        {
            Witness.Require(
                (-first.Priority, first.SubmittedAt).CompareTo((-second.Priority, second.SubmittedAt)) <= 0,
                "the queue is out of turn");
        }
    }

    public void CheckPromises(SweepQueue last) => _promises.ForEach(promise => promise.Check(last));

    private static IEnumerable<Given> SubmissionsOf(SweepQueue? queue, string name) =>
        queue?.Find(name)?.Submissions.Select(submission => Given.Of(name, submission)) ?? [];

    private void Promise(Machine machine, string complaint, Func<SweepQueue, bool> holds) =>
        _promises.Add((machine, last => Witness.Require(holds(last), complaint)));

    /// <summary>A submission, whether or not it is cancelled.</summary>
    private sealed record Given(string Name, long At, int Priority, long Bins)
    {
        public static Given Of(string name, Submission one) => new(name, one.At, one.Priority, one.Bins);
    }
}
