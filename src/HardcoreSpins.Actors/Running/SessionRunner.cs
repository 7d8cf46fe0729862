using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>The life of a session: start the actors, commit every tick, and stop in an order that loses nothing.</summary>
internal sealed class SessionRunner(Session session)
{
    /// <summary>How long a node that must stop waits for the others to copy its last checkpoints.</summary>
    private static readonly TimeSpan Handover = TimeSpan.FromSeconds(10);

    /// <summary>Works until nothing is left, the user stops it, or an edited sweep arrives.</summary>
    public async Task<Progress> RunAsync(ActorSystem system, CancellationToken stop)
    {
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        // Nothing changes the store before the actors have heard of their island.
        var root = system.ActorOf(Props.Create<SessionActor>(session, started));
        await started.Task;
        session.Store.Chains.Changed += Changed;
        try
        {
            if (session.Link is { } link)
                link.Attach(root);
            else
                root.Tell(new Island([session.Name], new HashSet<string>()));

            var stopped = Task.Delay(Timeout.Infinite, stop);
            var interrupted = Task.WhenAny(stopped, session.Link?.EditArrived ?? stopped);
            await CommitUntil(Task.WhenAny(session.NothingLeft.Task, interrupted));
            await CommitUntil(session.Node.Ask<Done>(new StopWork(), CancellationToken.None));
            await HandOver(interrupted, stopped);

            await CommitUntil(session.Aggregator.Ask<Done>(new Refit(), CancellationToken.None));
            var progress = session.Supervisor.Ask<Progress>(new ReportProgress(), CancellationToken.None);
            await CommitUntil(progress);
            session.Board.Publish(await progress);
            session.Board.Save();
            session.Store.Commit();
            return await progress;
        }
        finally
        {
            session.Store.Chains.Changed -= Changed;
            session.Link?.Attach(ActorRefs.Nobody);
            await root.GracefulStop(TimeSpan.FromHours(1));
        }
    }

    private void Changed(ChainState state)
    {
        session.Supervisor.Tell(state, ActorRefs.NoSender);
        session.Aggregator.Tell(state, ActorRefs.NoSender);
    }

    /// <summary>Stays until the other nodes hold all that this one has, and the other way round.</summary>
    private async Task HandOver(Task interrupted, Task stopped)
    {
        if (session is not { Link: { } link, Replicator: { } replicator })
            return;
        session.Store.CommitIfFree();
        if (!interrupted.IsCompleted)
        {
            // Unwrapped, because a node that had nothing left to do may first hear of its refusal here.
            await CommitUntil(Task.WhenAny(link.GatherAsync(), interrupted).Unwrap());
            await CommitUntil(Task.WhenAny(replicator.Ask<Done>(new AwaitCopies()), interrupted));
        }
        else if (stopped.IsCompleted)
        {
            await CommitUntil(Task.WhenAny(replicator.Ask<Done>(new AwaitCopies()), Task.Delay(Handover)));
        }
        await replicator.GracefulStop(TimeSpan.FromHours(1));
    }

    private async Task CommitUntil(Task done)
    {
        while (true)
        {
            using var pause = new CancellationTokenSource();
            var first = await Task.WhenAny(
                session.Failure, session.Link?.Failure ?? session.Failure, done, Task.Delay(session.Timing.Tick, pause.Token));
            await pause.CancelAsync();
            await first;
            if (first == done)
                return;
            session.Board.Save();
            session.Store.CommitIfFree();
        }
    }
}
