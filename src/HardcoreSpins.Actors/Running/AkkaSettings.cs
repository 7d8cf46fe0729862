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
        var (tick, half) = ((long)timing.Tick.TotalMilliseconds, (long)timing.FailureTimeout.TotalMilliseconds / 2);
        return Parse($$"""
            akka.cluster {
              gossip-interval = {{tick}}ms
              leader-actions-interval = {{tick}}ms
              unreachable-nodes-reaper-interval = {{tick}}ms
              failure-detector { heartbeat-interval = {{timing.IdleTicks / 2 * tick}}ms, acceptable-heartbeat-pause = {{half}}ms }
              scheduler.tick-duration = {{Math.Max(50, tick / 5)}}ms
            }
            akka.scheduler.tick-duration = {{Math.Max(50, tick / 5)}}ms
            akka.remote.transport-failure-detector {
              heartbeat-interval = {{2 * half}}ms
              acceptable-heartbeat-pause = {{2 * half}}ms
            }
            """).WithFallback(Debugging()).WithFallback(Embedded("cluster.conf")).WithFallback(Embedded("node.conf"));
    }

    private static Config Debugging() =>
        Environment.GetEnvironmentVariable("HCSPINS_DEBUG") == "akka" ? Parse($"akka.loglevel = INFO") : Config.Empty;

    private static Config Parse(FormattableString text) => ConfigurationFactory.ParseString(FormattableString.Invariant(text));

    private static Config Embedded(string name) => ConfigurationFactory.FromResource(name, typeof(AkkaSettings).Assembly);
}
