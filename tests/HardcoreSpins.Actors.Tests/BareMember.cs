using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

/// <summary>A node's port and cluster actor system, with nothing behind them and nothing to restart them.</summary>
internal sealed class BareMember : IAsyncDisposable
{
    private readonly CancellationTokenSource _closing = new();
    private readonly RunStore _store;
    private readonly Listener _listener;

    public BareMember(RunOptions options)
    {
        var (cluster, events) = (options.Cluster!, new EventLog(null));
        (Address, _store, _listener) = (cluster.Address, RunStore.OpenWritable(options.Directory), Listener.Bind(cluster, events));
        var identity = new Identity(Address, _store, events);
        var doorman = new Doorman(cluster.Key, identity, events, _ => { });
        Membership = new Membership(identity, doorman, new Timing(cluster.FailureTimeout), _ => { }, (_, _) => { });
        _ = _listener.AcceptAsync(socket => doorman.WelcomeAsync(socket, _closing.Token), _closing.Token);
    }

    public NodeAddress Address { get; }

    public Membership Membership { get; }

    public async ValueTask DisposeAsync()
    {
        await Membership.DisposeAsync();
        await _closing.CancelAsync();
        _listener.Dispose();
        _store.Dispose();
    }
}
