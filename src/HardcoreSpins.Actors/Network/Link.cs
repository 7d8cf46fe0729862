namespace HardcoreSpins.Actors;

/// <summary>A node's port, and the actor system that stands behind it for the time being. Any thread may send.</summary>
internal sealed class Link : IAsyncDisposable
{
    private readonly CancellationTokenSource _closing = new();
    private readonly NodeAddress _address;
    private readonly Listener _listener;
    private readonly Timing _timing;
    private Task _accepting = Task.CompletedTask;
    private Task _changingLife = Task.CompletedTask;
    private volatile Membership? _membership;
    private volatile HashSet<string> _members = [];

    public Link(ClusterOptions options, Listener listener, Identity identity, EventLog events)
    {
        (_address, _timing, _listener) = (options.Address, new Timing(options.FailureTimeout), listener);
        Handshake = new Handshake(options.Key, events) { Identity = identity };
    }

    public Handshake Handshake { get; }

    public Membership? Membership => _membership;

    public CancellationToken Closing => _closing.Token;

    public void Listen() =>
        _accepting = Task.Run(() => _listener.AcceptAsync(socket => Handshake.WelcomeAsync(socket, Closing), Closing));

    /// <summary>Messages to any other are dropped: Akka would dial it and keep them.</summary>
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
        return _changingLife = Task.Run(async () =>
        {
            await before;
            await (Interlocked.Exchange(ref _membership, null)?.DisposeAsync() ?? ValueTask.CompletedTask);
            if (next is { } life && !_closing.IsCancellationRequested)
                _membership = new Membership(life, _address, Handshake, _timing, tell);
        });
    }

    public async ValueTask DisposeAsync()
    {
        // The farewells may need new connections, but nobody should be greeted by a node that has left.
        _listener.Dispose();
        await _closing.CancelAsync();
        await Task.WhenAll(_accepting, ChangeLifeAsync(null, _ => { })).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
