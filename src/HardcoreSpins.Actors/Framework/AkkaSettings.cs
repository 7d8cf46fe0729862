using Akka.Configuration;

namespace HardcoreSpins.Actors;

/// <summary>The files in hocon/akka, completed with what is known only at run time.</summary>
internal static class AkkaSettings
{
    public const string AggregatorDispatcher = "aggregator-dispatcher";

    private const int WorkersPerAggregatorThread = 16;

    // Akka's timers fire only on its scheduler's ticks, and each of those wakes an idle node.
    private const int SchedulerTicksPerBeat = 5;

    /// <summary>For the actor system that runs the chains.</summary>
    public static Config Node(int workers)
    {
        var aggregatorThreads = 1 + Math.Min(workers, Environment.ProcessorCount) / WorkersPerAggregatorThread;
        return Parse($"{AggregatorDispatcher}.concurrency = {aggregatorThreads}")
            .WithFallback(Debugging())
            .WithFallback(Embedded("node.conf"));
    }

    /// <summary>
    /// For the actor system of one life. A member becomes unreachable after half the failure timeout, and the
    /// <see cref="MemberWatch"/> counts the other half.
    /// </summary>
    public static Config Cluster(Timing timing)
    {
        // All in milliseconds. The beat is the interval of Akka's heartbeats, gossip and other chores.
        var timeout = (long)timing.FailureTimeout.TotalMilliseconds;
        var beat = timing.IdleTicks / 2 * (long)timing.Tick.TotalMilliseconds;
        var schedulerTick = beat / SchedulerTicksPerBeat;
        return Parse($$"""
            akka.scheduler.tick-duration = {{schedulerTick}}ms
            akka.cluster {
              scheduler.tick-duration = {{schedulerTick}}ms
              gossip-interval = {{beat}}ms
              leader-actions-interval = {{beat}}ms
              unreachable-nodes-reaper-interval = {{beat}}ms
              failure-detector {
                heartbeat-interval = {{beat}}ms
                acceptable-heartbeat-pause = {{timeout / 2 - beat}}ms
                monitored-by-nr-of-members = {{Timing.WatchedMembers}}
              }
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
