using Akka.Actor;

namespace HardcoreSpins.Actors.Tests;

/// <summary>A node's port and cluster actor system, with nothing behind them.</summary>
internal sealed class BareMember(Link link) : IAsyncDisposable
{
    public ActorSystem System => link.Membership!.System;

    public static async Task<BareMember> StartAsync(ClusterOptions cluster)
    {
        var events = new EventLog(null);
        var node = new NodeSettings(cluster.Address.ToString(), 0, 0, new Timing(cluster.FailureTimeout), IsPool: false, Seed: 1);
        var link = new Link(cluster, Listener.Bind(cluster, events), Identity.Of(node, queue: null), events);
        await link.ChangeLifeAsync(next: 1, _ => { });
        return new BareMember(link);
    }

    public ValueTask DisposeAsync() => link.DisposeAsync();
}
