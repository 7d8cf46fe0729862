using System.Diagnostics;
using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>
/// Keeps a node in the best island that it can reach, whatever happens, and connects its actors to the others'.
/// </summary>
internal sealed class ClusterLink : IAsyncDisposable
{
    public static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan FirstAnswers = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource closing = new();
    private readonly Lock gate = new();
    private readonly Listener listener;
    private readonly Timing timing;
    private readonly Identity identity;
    private readonly PeerBook book;
    private readonly Doorman doorman;
    private readonly Task[] loops;
    private volatile Membership? membership;
    private volatile IActorRef session = ActorRefs.Nobody;
    private volatile Island? island;

    public ClusterLink(ClusterOptions options, Listener listener, RunStore store, EventLog events)
    {
        (this.listener, timing) = (listener, new Timing(options.FailureTimeout));
        identity = new Identity(options.Address, store, events);
        book = new PeerBook(store, identity, timing, options.Peers);
        doorman = new Doorman(options.Key, identity, events, book.Heard);
        loops =
        [
            Task.Run(() => listener.AcceptAsync(socket => doorman.WelcomeAsync(socket, closing.Token), closing.Token)),
            Task.Run(() => new Prober(book, doorman, identity, events).RunAsync(closing.Token)),
            Task.Run(StayJoinedAsync),
        ];
        Failure = Task.WhenAny(loops).Unwrap();
    }

    /// <summary>Faults if the cluster refuses this node. It never succeeds.</summary>
    public Task Failure { get; }

    public Task EditArrived => identity.EditArrived;

    public Traffic Traffic => doorman.Traffic;

    public bool AdoptEdit() => identity.AdoptEdit();

    public void Greet(string node) => book.Suspect(node);

    public void Send(string node, ulong sweepHash, IPeerMessage message) => membership?.Send(node, sweepHash, message);

    /// <summary>Sends what other nodes say, and each change of the island, to this actor from now on.</summary>
    public void Attach(IActorRef actor)
    {
        lock (gate)
        {
            session = actor;
            if (island is not null)
                actor.Tell(island, ActorRefs.NoSender);
        }
    }

    public async Task AwaitSweepAsync(CancellationToken stop)
    {
        while (identity.Record is null)
        {
            var stopped = Task.Delay(Timeout.Infinite, stop);
            var first = await Task.WhenAny(EditArrived, Failure, stopped);
            if (first == stopped)
                throw new OperationCanceledException("stopped before any node of the cluster had answered", stop);
            await first;
            AdoptEdit();
        }
    }

    /// <summary>Waits, though not for ever, until every node that answers is in this island.</summary>
    public async Task GatherAsync()
    {
        await WaitAsync(() => island is not null);
        await WaitAsync(
            () => identity.Island is not null && book.HasTriedSeeds && book.Outsiders.Count == 0,
            2 * timing.FailureTimeout + FirstAnswers);
    }

    public async ValueTask DisposeAsync()
    {
        await closing.CancelAsync();
        listener.Dispose();
        await Task.WhenAll(loops).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task StayJoinedAsync()
    {
        var stalled = false;
        while (true)
        {
            await using var current = membership = new Membership(
                identity, doorman, timing, envelope => session.Tell(envelope, ActorRefs.NoSender), Publish);
            await WaitAsync(() => identity.Record is not null);
            await WaitAsync(() => BetterIsland() is not null || (book.HasTriedAll && !ShouldLetAnotherFound()), FirstAnswers);

            // After a join that came to nothing, work alone for a while before the next.
            current.Join(stalled ? identity.Address : BetterIsland() ?? identity.Address);
            var wasStalled = stalled;
            stalled = !await WaitAsync(
                () => current.View is not null || current.HasEnded, FirstAnswers + timing.FailureTimeout / 2);
            if (wasStalled)
                await WaitAsync(() => current.HasEnded, timing.Probe);
            if (!stalled)
                await WaitAsync(() => current.HasEnded || BetterIsland() is not null);
            current.End();
            identity.Island = null;
        }
    }

    private IEnumerable<Greeting> Peers() => book.Outsiders.Where(peer => peer.Edition == identity.Edition);

    /// <summary>Of nodes that start together, one founds the island and the rest wait a moment to join it.</summary>
    private bool ShouldLetAnotherFound() =>
        EditArrived.IsCompleted || Peers().Any(peer => string.CompareOrdinal(peer.Address, identity.Address.ToString()) < 0);

    /// <summary>A member of the best island in reach, if that is better than this node's.</summary>
    private NodeAddress? BetterIsland()
    {
        var (own, best) = (identity.Island, (Greeting?)null);
        foreach (var peer in Peers())
        {
            if (peer.Island is { } theirs && own?.IsApartFrom(theirs) != false
                && ((best?.Island ?? own) is not { } rival || theirs.Outranks(rival)))
                best = peer;
        }
        return best is null ? null : NodeAddress.Parse(best.Address);
    }

    private void Publish(IslandView view, IReadOnlySet<string> departed)
    {
        identity.Island = view;
        book.Met(view);
        lock (gate)
        {
            island = new Island([.. view.Addresses], departed);
            session.Tell(island, ActorRefs.NoSender);
        }
    }

    /// <summary>Returns false if the time runs out first.</summary>
    private async Task<bool> WaitAsync(Func<bool> condition, TimeSpan? patience = null)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            // Asked first, because a refusal may be what makes it true.
            var isMet = condition();
            if (!book.WasAdmitted && book.SeedRefusal is { } refusal)
                throw new BadInputException(refusal);
            if (isMet)
                return true;
            if (waited.Elapsed > patience)
                return false;
            await Task.Delay(Poll, closing.Token);
        }
    }
}
