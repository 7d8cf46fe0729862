namespace HardcoreSpins.Actors;

/// <summary>
/// This node's copy of the queue. A pool takes whatever it hears. A plain run takes an edit only once its store has, so that
/// a node whose bins contradict the edit never passes it on.
/// </summary>
internal sealed class QueueKeeper(NodeSettings node, SweepQueue? held, Action<ICommand> emit)
{
    public const int MaxSweeps = 1000;

    private (QueueEntry Entry, QueueHeard? Heard)? _edit;

    /// <summary>Null on a new node of a plain run, until it has its sweep.</summary>
    public SweepQueue? Held { get; private set; } = held;

    /// <summary>The sweeps as they should be opened.</summary>
    public QueueEntry[] Wanted { get; private set; } = held?.Entries ?? [];

    public bool IsEditing => _edit is not null;

    /// <summary>Why the store refused the last edit that was made on this node.</summary>
    public string? Rejection { get; private set; }

    /// <summary>Whether a plain run's store has yet to take this edit.</summary>
    public bool IsPending(SweepRecord record) => IsEditing && record.Edition().IsNewerThan(Held?.Find("")?.Edition);

    public void Hear(QueueHeard heard)
    {
        if (node.IsPool)
        {
            Hold(Held!.With(heard.Queue.Entries).With(heard.Queue.Retirements));
            return;
        }
        if (heard.Queue.Find("") is { } entry)
            Edit(entry, heard);
        if (Held is not null)
            Hold(Held.With(heard.Queue.Retirements));
    }

    /// <summary>Returns why not, if it is refused.</summary>
    public string? Submit(Submit submit)
    {
        var (record, old) = (submit.Record, Held?.Find(node.IsPool ? submit.Record.Name : ""));
        if (Held is null)
            return "this node has no sweep yet";
        if (old is not null && old.Record != record && !record.Edition().IsNewerThan(old.Edition))
            return "the sweep has just been edited elsewhere: try again";
        if (!node.IsPool)
        {
            Rejection = null;
            Edit(QueueEntry.OfPlainRun(record), heard: null);
            return null;
        }
        // Some file systems would give the two one directory.
        if (old is null
            && Array.Find(Held.Entries, other => other.Name.Equals(record.Name, StringComparison.OrdinalIgnoreCase)) is { } twin)
            return $"the pool has a sweep '{twin.Name}', and names must differ by more than their case";
        if (old is null && Held.Entries.Length >= MaxSweeps)
            return $"a pool may have {MaxSweeps} sweeps at most: start another pool";
        var at = Math.Max(submit.At, 1 + Held.Entries.Select(entry => entry.Submissions[^1].At).DefaultIfEmpty().Max());
        Hold(Held.With(
            [new QueueEntry(record.Name, record, [new(at, submit.Priority ?? old?.Priority ?? 0, submit.Bins, false)])]));
        return null;
    }

    public string? Cancel(string name)
    {
        if (Held?.Find(name) is not { } entry)
            return $"the pool has no sweep '{name}'";
        Hold(Held.With([entry.Cancelled()]));
        return null;
    }

    public string? Retire(string address)
    {
        if (Held?.IsRetired(address) == false)
            Hold(Held.Toggling(address));
        return Held is null ? "this node has no sweep yet" : null;
    }

    /// <summary>Returns the entry as it now stands on the queue.</summary>
    public QueueEntry Opened(QueueEntry asked, SweepRecord taken)
    {
        if (node.IsPool || asked == Held?.Entries[0])
            return asked;
        var (entry, heard) = (QueueEntry.OfPlainRun(taken), _edit?.Heard);
        emit(new Say(Severity.Notice, heard is null ? "took over the edited sweep"
            : Held is null ? $"working on '{taken.Name}' from {heard.From}"
            : $"took over the edited sweep from {heard.From}"));
        _edit = _edit?.Entry.Edition.IsNewerThan(entry.Edition) == true ? _edit : null;
        Hold(new SweepQueue([entry], Held?.Retirements ?? []).With(heard?.Queue.Retirements ?? []));
        return entry;
    }

    public void Rejected(QueueEntry asked, string reason)
    {
        if (_edit is not var (entry, heard) || entry != asked)
            return;
        if (heard is null)
            Rejection = reason;
        else
            emit(new Pass(new Rejects(heard.Hash, $"its edit of the sweep does not fit the data on {node.Name}: {reason}")));
        (_edit, Wanted) = (null, Held?.Entries ?? []);
    }

    private void Edit(QueueEntry entry, QueueHeard? heard)
    {
        if (entry.Edition.IsNewerThan(Wanted.FirstOrDefault()?.Edition))
            (_edit, Wanted) = ((entry, heard), [entry]);
    }

    private void Hold(SweepQueue queue)
    {
        queue = queue.IsRetired(node.Name) ? queue.Toggling(node.Name) : queue;
        if (queue.Hash != Held?.Hash)
        {
            Held = queue;
            emit(new SaveQueue(queue));
            emit(new Pass(new Holds(queue)));
        }
        Wanted = _edit is var (entry, _) ? [entry] : Held.Entries;
    }
}
