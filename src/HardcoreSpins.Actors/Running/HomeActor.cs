namespace HardcoreSpins.Actors;

/// <summary>
/// Writes what the deciders want kept. A user's order is answered from here, so only once its effects are saved.
/// </summary>
internal sealed class HomeActor : GuardedActor
{
    public const string PeersNote = "known peers";

    public HomeActor(IHome home, Action<Exception> fail) : base(fail)
    {
        Receive<Remember>(remember => home.Store.Notes.Write(PeersNote, remember.Addresses));
        Receive<Reply>(reply =>
        {
            Guard(home.Flush);
            reply.Outcome.TrySetResult(reply.Refusal);
        });
        ReceiveAny(home.Save);
    }
}

/// <summary>An order, and where its refusal or null goes.</summary>
internal sealed record Request(IOrder Order, TaskCompletionSource<string?> Outcome);

internal sealed record Reply(TaskCompletionSource<string?> Outcome, string? Refusal);
