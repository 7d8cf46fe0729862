namespace HardcoreSpins.Actors;

/// <summary>
/// Writes what the deciders want kept. A user's order is answered from here, so only once its effects are saved.
/// </summary>
internal sealed class HomeActor : GuardedActor
{
    public const string PeersNote = "known peers";

    private Exception? _failure;

    public HomeActor(IHome home, Action<Exception> fail) : base(fail)
    {
        Receive<Remember>(remember => home.Store.Notes.Write(PeersNote, remember.Addresses));
        Receive<Reply>(reply =>
        {
            Guard(home.Flush);
            if (reply.Refusal is null && _failure is { } cause)
                reply.Outcome.TrySetException(new IOException($"the process could not save, and ends: {cause.Message}", cause));
            else
                reply.Outcome.TrySetResult(reply.Refusal);
        });
        ReceiveAny(home.Save);
    }

    /// <summary>The other nodes that this one has ever heard of. Any thread may ask.</summary>
    public static string[] PeersOf(IHome home) => home.Store.Notes.Read<string[]>(PeersNote) ?? [];

    // What was lost may be the order's own write, which came before the flush.
    protected override void Fail(Exception cause)
    {
        _failure ??= cause;
        base.Fail(cause);
    }
}

/// <summary>An order, and where its refusal or null goes, or the failure to save it.</summary>
internal sealed record Request(IOrder Order, TaskCompletionSource<string?> Outcome);

internal sealed record Reply(TaskCompletionSource<string?> Outcome, string? Refusal);
