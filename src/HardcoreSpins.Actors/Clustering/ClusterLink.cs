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

    private readonly CancellationTokenSource _closing = new();
    private readonly Lock _gate = new();
    private readonly Listener _listener;
    private readonly Timing _timing;
    private readonly Identity _identity;
    private readonly PeerBook _book;
    private readonly Doorman _doorman;
    private readonly Task[] _loops;
    private volatile Membership? _membership;
    private volatile IActorRef _session = ActorRefs.Nobody;
    private volatile Island? _island;

    public ClusterLink(ClusterOptions options, Listener listener, RunStore store, EventLog events)
    {
        (_listener, _timing) = (listener, new Timing(options.FailureTimeout));
        _identity = new Identity(options.Address, store, events);
        _book = new PeerBook(store, _identity, _timing, options.Peers);
        _doorman = new Doorman(options.Key, _identity, events, _book.Heard);
        _loops =
        [
            Task.Run(() => listener.AcceptAsync(socket => _doorman.WelcomeAsync(socket, _closing.Token), _closing.Token)),
            Task.Run(() => new Prober(_book, _doorman, _identity, events).RunAsync(_closing.Token)),
            Task.Run(StayJoinedAsync),
        ];
        Failure = Task.WhenAny(_loops).Unwrap();
    }

    /// <summary>Faults if the cluster refuses this node. It never succeeds.</summary>
    public Task Failure { get; }

    public Task EditArrived => _identity.EditArrived;

    public Traffic Traffic => _doorman.Traffic;

    public bool AdoptEdit() => _identity.AdoptEdit();

    public void Greet(string node) => _book.Suspect(node);

    public void Send(string node, ulong sweepHash, IPeerMessage message) => _membership?.Send(node, sweepHash, message);

    /// <summary>Sends what other nodes say, and each change of the island, to this actor from now on.</summary>
    public void Attach(IActorRef actor)
    {
        lock (_gate)
        {
            _session = actor;
            if (_island is not null)
                actor.Tell(_island, ActorRefs.NoSender);
        }
    }

    public async Task AwaitSweepAsync(CancellationToken stop)
    {
        while (_identity.Record is null)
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
        await WaitAsync(() => _island is not null);
        await WaitAsync(
            () => _identity.Island is not null && _book.HasTriedSeeds && _book.Outsiders.Count == 0,
            2 * _timing.FailureTimeout + FirstAnswers);
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        _listener.Dispose();
        await Task.WhenAll(_loops).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task StayJoinedAsync()
    {
        var stalled = false;
        while (true)
        {
            await using var current = _membership = new Membership(
                _identity, _doorman, _timing, envelope => _session.Tell(envelope, ActorRefs.NoSender), Publish);
            await WaitAsync(() => _identity.Record is not null);
            await WaitAsync(() => BetterIsland() is not null || (_book.HasTriedAll && !ShouldLetAnotherFound()), FirstAnswers);

            // After a join that came to nothing, work alone for a while before the next.
            current.Join(stalled ? _identity.Address : BetterIsland() ?? _identity.Address);
            var wasStalled = stalled;
            stalled = !await WaitAsync(
                () => current.View is not null || current.HasEnded, FirstAnswers + _timing.FailureTimeout / 2);
            if (wasStalled)
                await WaitAsync(() => current.HasEnded, _timing.Probe);
            if (!stalled)
                await WaitAsync(() => current.HasEnded || BetterIsland() is not null);
            current.End();
            _identity.Island = null;
        }
    }

    private IEnumerable<Greeting> Peers() => _book.Outsiders.Where(peer => peer.Edition == _identity.Edition);

    /// <summary>Of nodes that start together, one founds the island and the rest wait a moment to join it.</summary>
    private bool ShouldLetAnotherFound() =>
        EditArrived.IsCompleted || Peers().Any(peer => string.CompareOrdinal(peer.Address, _identity.Address.ToString()) < 0);

    /// <summary>A member of the best island in reach, if that is better than this node's.</summary>
    private NodeAddress? BetterIsland()
    {
        var (own, best) = (_identity.Island, (Greeting?)null);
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
        _identity.Island = view;
        _book.Met(view);
        lock (_gate)
        {
            _island = new Island([.. view.Addresses], departed);
            _session.Tell(_island, ActorRefs.NoSender);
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
            if (!_book.WasAdmitted && _book.SeedRefusal is { } refusal)
                throw new BadInputException(refusal);
            if (isMet)
                return true;
            if (waited.Elapsed > patience)
                return false;
            await Task.Delay(Poll, _closing.Token);
        }
    }
}
