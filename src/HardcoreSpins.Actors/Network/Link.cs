namespace HardcoreSpins.Actors;

/// <summary>A node's port, and the actor system that stands behind it for the time being. Any thread may send.</summary>
internal sealed class Link : IAsyncDisposable
{
    private readonly CancellationTokenSource _closing = new();
    private readonly NodeAddress _address;
    private readonly Listener _listener;
    private readonly Timing _timing;
    private Task _accepting = Task.CompletedTask;

    // The latest change of life. Each waits for the one before, so no two actor systems stand behind the port at once.
    private Task _changingLife = Task.CompletedTask;

    // The present life. Null between two lives.
    private volatile Membership? _membership;

    // The addresses that messages may go to. Other threads read the set, so it is replaced and never changed.
    private volatile HashSet<string> _members = [];

    public Link(ClusterOptions options, Listener listener, Identity identity, EventLog events)
    {
        _address = options.Address;
        _timing = new Timing(options.FailureTimeout);
        _listener = listener;
        Handshake = new Handshake(options.Key, events) { Identity = identity };
    }

    public Handshake Handshake { get; }

    public Membership? Membership => _membership;

    public CancellationToken Closing => _closing.Token;

    public void Listen() =>
        _accepting = Task.Run(() => _listener.AcceptAsync(socket => Handshake.WelcomeAsync(socket, Closing), Closing));

    /// <summary>Lets messages go to these members only. For any other node, Akka would keep dialling and hold them.</summary>
    public void Admit(IslandView island) => _members = [.. island.Addresses];

    public void Send(Send send)
    {
        if (_members.Contains(send.To))
            _membership?.Send(send);
    }

    /// <summary>Ends the present life, and then starts the next if there is one.</summary>
    public Task ChangeLifeAsync(int? next, Action<IEvent> tell)
    {
        var before = _changingLife;
        _members = [];
        _changingLife = Task.Run(async () =>
        {
            await before;
            var ending = Interlocked.Exchange(ref _membership, null);
            if (ending is not null)
                await ending.DisposeAsync();
            if (next is { } life && !_closing.IsCancellationRequested)
                _membership = new Membership(life, _address, Handshake, _timing, tell);
        });
        return _changingLife;
    }

    public async ValueTask DisposeAsync()
    {
        // The port closes first, so that no caller takes this node for one that is still there. Akka can still dial out to
        // deliver the farewells.
        _listener.Dispose();
        await _closing.CancelAsync();
        var ending = ChangeLifeAsync(next: null, tell: _ => { });
        await Task.WhenAll(_accepting, ending).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
