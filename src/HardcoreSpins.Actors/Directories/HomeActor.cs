namespace HardcoreSpins.Actors;

/// <summary>
/// Writes what the deciders want kept. A user's order is answered from here, so only once its effects are saved.
/// </summary>
internal sealed class HomeActor : GuardedActor
{
    public const string PeersNote = "known peers";

    /// <summary>The first failure to save. The node ends after it.</summary>
    private Exception? _failure;

    public HomeActor(IHome home, Action<IEvent> tellNode) : base(cause => tellNode(new Abort(cause)))
    {
        Receive<Reply>(reply => Answer(home, reply));
        if (home is PoolHome pool)
        {
            Receive<DeleteSweep>(delete =>
            {
                // The node waits for the event, even if it has to end.
                Guard(() => pool.Delete(delete.Name));
                tellNode(new InSweep(delete.Name, new Deleted()));
            });
            Receive<NewestStatus>(newest =>
            {
                pool.Save(newest.Take());
                pool.LookAtDirectories().ForEach(tellNode);
            });
        }
        ReceiveAny(home.Save);
    }

    protected override void Fail(Exception cause)
    {
        _failure ??= cause;
        base.Fail(cause);
    }

    private void Answer(IHome home, Reply reply)
    {
        StoreException? unsaved = null;
        Guard(() => unsaved = home.Flush(reply.Request.Order));
        var outcome = reply.Request.Outcome;
        if (reply.Refusal is not null)
            outcome.TrySetResult(reply.Refusal);
        // What was lost may be the order's own write, which came before the flush.
        else if (_failure is not null)
            outcome.TrySetException(new IOException($"the process could not save, and ends: {_failure.Message}", _failure));
        else if (unsaved is not null)
            outcome.TrySetException(unsaved);
        else
            outcome.TrySetResult(null);
    }
}

/// <summary>
/// Holds a pool's status until the <see cref="HomeActor"/> gets to it. While a disk or a reader holds that up, only the newest
/// is kept.
/// </summary>
internal sealed class NewestStatus
{
    private PoolStatus? _waiting;

    /// <summary>True if none was waiting, so that the actor must be sent this object.</summary>
    public bool Put(PoolStatus status) => Interlocked.Exchange(ref _waiting, status) is null;

    public PoolStatus Take() => Interlocked.Exchange(ref _waiting, null)!;
}

/// <summary>An order, and where its refusal or null goes, or the failure to save it.</summary>
internal sealed record Request(IOrder Order, TaskCompletionSource<string?> Outcome);

internal sealed record Reply(Request Request, string? Refusal);
