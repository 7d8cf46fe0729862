using Akka.Configuration;

namespace HardcoreSpins.Actors;

/// <summary>The files in hocon/akka, completed with what is known only at run time.</summary>
internal static class AkkaSettings
{
    public const string AggregatorDispatcher = "aggregator-dispatcher";

    public static Config Node(int workers) =>
        Parse($"{AggregatorDispatcher}.concurrency = {1 + Math.Min(workers, Environment.ProcessorCount) / 16}")
        .WithFallback(Debugging())
        .WithFallback(Embedded("node.conf"));

    public static Config Cluster(Timing timing)
    {
        var (tick, timeout) = ((long)timing.Tick.TotalMilliseconds, (long)timing.FailureTimeout.TotalMilliseconds);
        var beat = timing.IdleTicks / 2 * tick;
        return Parse($$"""
            akka.scheduler.tick-duration = {{beat / 5}}ms
            akka.cluster {
              scheduler.tick-duration = {{beat / 5}}ms
              gossip-interval = {{beat}}ms
              leader-actions-interval = {{beat}}ms
              unreachable-nodes-reaper-interval = {{beat}}ms
              failure-detector { heartbeat-interval = {{beat}}ms, acceptable-heartbeat-pause = {{timeout / 2 - beat}}ms }
              failure-detector.monitored-by-nr-of-members = {{Timing.WatchedMembers}}
            }
            akka.remote.transport-failure-detector {
              heartbeat-interval = {{2 * timeout}}ms
              acceptable-heartbeat-pause = {{timeout}}ms
            }
            """).WithFallback(Debugging()).WithFallback(Embedded("cluster.conf")).WithFallback(Embedded("node.conf"));
    }

    private static Config Debugging() =>
        Environment.GetEnvironmentVariable("HCSPINS_DEBUG") == "akka" ? Parse($"akka.loglevel = INFO") : Config.Empty;

    private static Config Parse(FormattableString text) => ConfigurationFactory.ParseString(FormattableString.Invariant(text));

    private static Config Embedded(string name) => ConfigurationFactory.FromResource(name, typeof(AkkaSettings).Assembly);
}
