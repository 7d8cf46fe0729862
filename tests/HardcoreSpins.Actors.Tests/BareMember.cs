using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

/// <summary>A node's port and cluster actor system, with nothing behind them and nothing to restart them.</summary>
internal sealed class BareMember : IAsyncDisposable
{
    private readonly CancellationTokenSource closing = new();
    private readonly RunStore store;
    private readonly Listener listener;

    public BareMember(RunOptions options)
    {
        var (cluster, events) = (options.Cluster!, new EventLog(null));
        (Address, store, listener) = (cluster.Address, RunStore.OpenWritable(options.Directory), Listener.Bind(cluster, events));
        var identity = new Identity(Address, store, events);
        var doorman = new Doorman(cluster.Key, identity, events, _ => { });
        Membership = new Membership(identity, doorman, new Timing(cluster.FailureTimeout), _ => { }, (_, _) => { });
        _ = listener.AcceptAsync(socket => doorman.WelcomeAsync(socket, closing.Token), closing.Token);
    }

    public NodeAddress Address { get; }

    public Membership Membership { get; }

    public async ValueTask DisposeAsync()
    {
        await Membership.DisposeAsync();
        await closing.CancelAsync();
        listener.Dispose();
        store.Dispose();
    }
}
