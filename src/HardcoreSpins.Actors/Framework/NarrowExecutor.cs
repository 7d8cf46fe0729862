using Akka.Configuration;
using Akka.Dispatch;

namespace HardcoreSpins.Actors;

/// <summary>
/// Runs actors on the thread pool, but only a few at a time. Akka's dedicated pool would do that too, but it spins after
/// every message, on cores that the simulation needs.
/// </summary>
internal sealed class NarrowExecutor(Config config, IDispatcherPrerequisites prerequisites)
    : ExecutorServiceConfigurator(config, prerequisites)
{
    public override ExecutorService Produce(string id) => new Service(id, Config.GetInt("concurrency"));

    private sealed class Service(string id, int concurrency) : ExecutorService(id)
    {
        private readonly TaskFactory _tasks = new(
            CancellationToken.None, TaskCreationOptions.HideScheduler, TaskContinuationOptions.None,
            new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, concurrency).ConcurrentScheduler);

        public override void Execute(IRunnable run) => _tasks.StartNew(run.Run);

        // The threads belong to the thread pool, so there is nothing to end.
        public override void Shutdown()
        {
        }
    }
}
