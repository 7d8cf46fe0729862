namespace HardcoreSpins.Actors;

/// <summary>
/// This node's copy of the queue, and all changes to it. A pool takes whatever it hears. A plain run takes an edit only once
/// its store has, so that a node whose bins contradict the edit never passes it on.
/// </summary>
/// <remarks>The methods that carry out a user's order return why they refuse it, or null if they have done it.</remarks>
/// <param name="removed">Told the name of each sweep that has been removed. A new sweep may have that name already.</param>
internal sealed class QueueKeeper(NodeSettings node, SweepQueue? held, Action<ICommand> emit, Action<string> removed)
{
    public const int MaxSweeps = 1000;
    public const string EditedMeanwhile = "the sweep has just been edited elsewhere: try again";
    public const string NoSweepYet = "this node has no sweep yet";

    /// <summary>The edit that a plain run's store has yet to take or reject. Always null in a pool.</summary>
    private PendingEdit? _edit;

    /// <summary>What this node has saved and tells others. Null on a new node of a plain run, until it has its sweep.</summary>
    public SweepQueue? Held { get; private set; } = held;

    /// <summary>The sweeps as they should be opened: the pending edit if there is one, and otherwise those held.</summary>
    public QueueEntry[] Wanted { get; private set; } = held?.Entries ?? [];

    public bool IsEditing => _edit is not null;

    /// <summary>Why the store refused the last edit that was made on this node.</summary>
    public string? Rejection { get; private set; }

    public static string NoSuchSweep(string name) => $"the pool has no sweep '{name}'";

    /// <summary>Whether a plain run's store has yet to take this edit.</summary>
    public bool IsPending(SweepRecord record) =>
        IsEditing && record.Edition().IsNewerThan(Held?.Find(QueueEntry.PlainRunName)?.Edition);

    public void Hear(QueueHeard heard)
    {
        if (node.IsPool)
        {
            var merged = Held!.With(heard.Queue);
            WarnOfReplacedSweeps(heard, merged);
            Hold(merged);
            return;
        }
        if (heard.Queue.Find(QueueEntry.PlainRunName) is { } entry)
            Edit(entry, heard);
        if (Held is not null)
            Hold(Held.With(heard.Queue.Retirements));
    }

    public string? Submit(Submit submit)
    {
        if (Held is null)
            return NoSweepYet;
        var record = submit.Record;
        var old = Held.Find(node.IsPool ? record.Name : QueueEntry.PlainRunName);
        var isOutdated = old is not null && old.Record != record && !record.Edition().IsNewerThan(old.Edition);
        if (isOutdated || (node.IsPool && old?.Edition != submit.CheckedAgainst))
            return EditedMeanwhile;
        if (!node.IsPool)
        {
            Rejection = null;
            Edit(QueueEntry.OfPlainRun(record), heard: null);
            return null;
        }
        if (old is null && ObjectionToNewSweep(record.Name) is { } objection)
            return objection;

        var priority = submit.Priority ?? old?.Priority ?? 0;
        var submission = new Submission(AfterAllOrders(submit.At), priority, submit.Bins, IsCancelled: false);
        // On a clock that is behind, a removed sweep may have been submitted at this very time.
        while (Held.IsRemoved(submission.IdIn(record.Name)))
            submission = submission with { At = submission.At + 1 };
        Hold(Held.With([new QueueEntry(record.Name, record, [submission])]));
        return null;
    }

    public string? Cancel(string name) => Change(name, entry => Held!.With([entry.Cancelled()]));

    public string? Remove(string name) => Change(name, entry => Held!.Removing(entry));

    public string? SetPriority(SetPriority order) => Change(
        order.Name, entry => Held!.With([entry.With(new PriorityChange(AfterAllOrders(order.At), order.Priority))]));

    public string? Retire(string address)
    {
        if (Held is null)
            return NoSweepYet;
        if (!Held.IsRetired(address))
            Hold(Held.Toggling(address));
        return null;
    }

    /// <summary>The store has taken an entry. Returns the entry as it now stands in the queue.</summary>
    /// <param name="taken">Its record, with any schedules that only the store knew.</param>
    public QueueEntry Opened(QueueEntry asked, SweepRecord taken)
    {
        if (node.IsPool || asked == Held?.Entries[0])
            return asked;
        var entry = QueueEntry.OfPlainRun(taken);
        var heard = _edit?.Heard;
        emit(new Say(Severity.Notice, NewsOfEdit(taken, heard)));

        // A still newer edit may have come while the store was opening.
        if (_edit?.Entry.Edition.IsNewerThan(entry.Edition) != true)
            _edit = null;
        Hold(new SweepQueue([entry], Held?.Retirements ?? []).With(heard?.Queue.Retirements ?? []));
        return entry;
    }

    /// <summary>The store has refused an entry, so the node goes back to the one that it holds.</summary>
    public void Rejected(QueueEntry asked, string reason)
    {
        if (_edit?.Entry != asked)
            return;
        if (_edit.Heard is { } heard)
            emit(new Pass(new RefusesQueue(heard.Hash, $"its edit of the sweep does not fit the data on {node.Name}: {reason}")));
        else
            Rejection = reason;
        _edit = null;
        Wanted = Held?.Entries ?? [];
    }

    private string NewsOfEdit(SweepRecord taken, QueueHeard? heard)
    {
        if (heard is null)
            return "took over the edited sweep";
        return Held is null ? $"working on '{taken.Name}' from {heard.From}" : $"took over the edited sweep from {heard.From}";
    }

    private string? ObjectionToNewSweep(string name)
    {
        // Some file systems would give the two one directory.
        if (Array.Find(Held!.Entries, other => SweepNames.AreAlikeButForCase(other.Name, name)) is { } twin)
            return $"the pool has a sweep '{twin.Name}', and names must differ by more than their case";
        if (Held.Entries.Length >= MaxSweeps)
            return $"a pool may have {MaxSweeps} sweeps at most: make room with 'hcspins remove'";
        return null;
    }

    /// <summary>The time of a new order. Clocks differ, so it is put after every order that this node knows.</summary>
    private long AfterAllOrders(long wallClock) =>
        Math.Max(wallClock, 1 + Held!.Entries.Select(entry => entry.LastOrderedAt).DefaultIfEmpty().Max());

    private string? Change(string name, Func<QueueEntry, SweepQueue> change)
    {
        if (Held?.Find(name) is not { } entry)
            return NoSuchSweep(name);
        Hold(change(entry));
        return null;
    }

    /// <summary>Two nodes that are out of touch may each accept a sweep of one name. The queue can keep only one.</summary>
    private void WarnOfReplacedSweeps(QueueHeard heard, SweepQueue merged)
    {
        foreach (var theirs in heard.Queue.Entries)
        {
            if (Held!.Find(theirs.Name) is not { } own || own.SubmissionIds.All(merged.IsRemoved))
                continue;
            var wereSubmittedApart = !own.SubmissionIds.Intersect(theirs.SubmissionIds).Any();
            if (wereSubmittedApart && merged.Find(own.Name)?.HasTextOf(own.Record) == false)
            {
                emit(new Say(Severity.Warning, $"{own.Name} (from {own.Record.FileName}, with seed {own.Record.Seed}) was "
                    + "replaced by a sweep of that name which another node had accepted. Submit it again under another name"));
            }
        }
    }

    private void Edit(QueueEntry entry, QueueHeard? heard)
    {
        if (!entry.Edition.IsNewerThan(Wanted.FirstOrDefault()?.Edition))
            return;
        _edit = new PendingEdit(entry, heard);
        Wanted = [entry];
    }

    private void Hold(SweepQueue queue)
    {
        // This node was forgotten, but here it is.
        if (queue.IsRetired(node.Name))
            queue = queue.Toggling(node.Name);
        if (queue.Hash != Held?.Hash)
        {
            var removedNames = NamesRemovedBy(queue);
            Held = queue;
            emit(new SaveQueue(queue, removedNames));
            emit(new Pass(new Holds(queue)));
            Array.ForEach(removedNames, removed);
        }
        Wanted = _edit is null ? Held.Entries : [_edit.Entry];
    }

    private string[] NamesRemovedBy(SweepQueue next)
    {
        if (Held is null || Held.Removed.Length == next.Removed.Length)
            return [];
        return [.. Held.Entries.Where(entry => entry.SubmissionIds.All(next.IsRemoved)).Select(entry => entry.Name)];
    }

    /// <param name="Heard">Where it came from; null if a user made it on this node.</param>
    private sealed record PendingEdit(QueueEntry Entry, QueueHeard? Heard);
}
