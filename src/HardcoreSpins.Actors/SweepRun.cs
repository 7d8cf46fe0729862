using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>A sweep that is running in this process, alone or as a node of a cluster.</summary>
public sealed class SweepRun : IAsyncDisposable
{
    private const string GivenNote = "sweep given to this node";

    private readonly RunOptions _options;
    private readonly StatusBoard _board;
    private readonly ClusterLink? _link;
    private readonly CancellationTokenSource _stop;

    private SweepRun(
        RunOptions options, RunStore store, EventLog events, ClusterLink? link, Task<ActorSystem> system,
        CancellationTokenSource stop)
    {
        (_options, Store, _link, _stop) = (options, store, link, stop);
        _board = new StatusBoard(store, events);
        _board.Begin(store.Sweep);
        Completion = Task.Run(() => RunAsync(system), CancellationToken.None);
    }

    /// <summary>The run's store, which may be read from any thread until this is disposed.</summary>
    public RunStore Store { get; }

    /// <summary>The run as it stands now. It is cheap to ask.</summary>
    public RunStatus Status => _board.Current;

    /// <summary>The last status, when all is saved. It faults with a <see cref="StoreException"/> if the store fails.</summary>
    public Task<RunStatus> Completion { get; }

    /// <summary>Starts, resumes or extends a sweep.</summary>
    /// <param name="stop">Makes the run checkpoint and end as <see cref="RunState.Stopped"/>.</param>
    /// <exception cref="BadInputException">The sweep would mix incompatible data, or an option is impossible.</exception>
    /// <exception cref="StoreException">The directory is in use, damaged or has a newer format.</exception>
    public static Task<SweepRun> StartAsync(Sweep sweep, RunOptions options, CancellationToken stop = default) =>
        OpenAsync(sweep, options, stop);

    /// <summary>Works on a cluster's sweep. In a new directory this waits until one of the peers answers.</summary>
    /// <exception cref="BadInputException">The cluster refuses this node.</exception>
    /// <exception cref="OperationCanceledException">It was stopped before it had a sweep.</exception>
    public static Task<SweepRun> JoinAsync(RunOptions options, CancellationToken stop = default) =>
        options.Cluster is { Peers.Count: > 0 }
            ? OpenAsync(null, options, stop)
            : throw new BadInputException("joining needs the address of a node");

    /// <summary>Stops the run if it is still going, and closes the store.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Task.WhenAny(Completion);
        Store.Dispose();
    }

    private static async Task<SweepRun> OpenAsync(Sweep? sweep, RunOptions options, CancellationToken stop)
    {
        var fewest = options.Cluster is null ? 1 : 0;
        if (options.Workers < fewest || options.Workers > RunOptions.MaxWorkers)
            throw new BadInputException(
                $"{options.Workers} workers are out of range: there must be between {fewest} and {RunOptions.MaxWorkers}");
        ReserveThreads();

        // Starting Akka and opening the store each take a while, mostly to compile.
        var system = Task.Run(() => ActorSystem.Create("node", AkkaSettings.Node(options.Workers)), CancellationToken.None);
        var events = new EventLog(options.OnEvent);
        (Listener? listener, RunStore? store, ClusterLink? link) = (null, null, null);
        var stopping = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            store = RunStore.OpenWritable(
                options.Directory, new Patience(text => events.Add(Severity.Warning, text), stopping.Token));
            listener = options.Cluster is null ? null : Listener.Bind(options.Cluster, events);
            if (sweep is not null)
                Give(store, sweep, options, events);
            else if (store.Record is { KernelVersion: not Chain.KernelVersion })
                store.Adopt(store.Sweep);
            if (options.RestartFailed)
                RestartFailed(store, events);
            if (listener is not null)
            {
                link = new ClusterLink(options.Cluster!, listener, store, events);
                await link.AwaitSweepAsync(stop);
            }
            return new SweepRun(options, store, events, link, system, stopping);
        }
        catch
        {
            await (link?.DisposeAsync() ?? ValueTask.CompletedTask);
            listener?.Dispose();
            store?.Dispose();
            stopping.Dispose();
            await (await system).Terminate();
            throw;
        }
    }

    /// <summary>
    /// A node that restarts with the file that it had before must not undo the edits that reached it from other nodes.
    /// </summary>
    private static void Give(RunStore store, Sweep sweep, RunOptions options, EventLog events)
    {
        string[] given = [sweep.Name, sweep.Source.Text, .. sweep.Source.Overrides];
        var repeated = store.Notes.Read<string[]>(GivenNote)?.SequenceEqual(given) == true;
        if (options.Cluster is not null && repeated && store.Record is { KernelVersion: Chain.KernelVersion } held
            && (held.Text != sweep.Source.Text || !held.Overrides.SequenceEqual(sweep.Source.Overrides)))
        {
            events.Add(Severity.Notice,
                $"going on with the sweep as it was edited on another node; change {sweep.Source.FileName} to replace it");
            return;
        }
        var changes = SweepChanges.Of(store, sweep);
        store.Adopt(sweep);
        events.Add(changes);
        store.Notes.Write(GivenNote, given);
        store.CommitIfFree();
    }

    private static void RestartFailed(RunStore store, EventLog events)
    {
        foreach (var failure in StoredStatus.Failures(store).Where(failure => failure.IsCrash()))
        {
            store.Chains.Restart(store.ChainOf(failure.PointKey, failure.Replica));
            events.Add(Severity.Notice, $"replica {failure.Replica} of {failure.Point} begins again, and keeps its bins");
        }
    }

    // Some actors wait for the disk, and the pool adds threads too slowly to keep heartbeats on time meanwhile.
    private static void ReserveThreads()
    {
        ThreadPool.GetMinThreads(out var workers, out var completionPorts);
        ThreadPool.SetMinThreads(Math.Max(workers, 8), completionPorts);
    }

    private async Task<RunStatus> RunAsync(Task<ActorSystem> starting)
    {
        var (system, state) = (await starting, RunState.Stopped);
        try
        {
            state = await RunSessionsAsync(system);
        }
        finally
        {
            _board.End(state);
            await (_link?.DisposeAsync() ?? ValueTask.CompletedTask);
            await system.Terminate();
        }
        Store.Commit();
        return Status;
    }

    private async Task<RunState> RunSessionsAsync(ActorSystem system)
    {
        while (true)
        {
            Progress progress;
            using (var session = new Session(_options, Store, _board, _link))
                progress = await new SessionRunner(session).RunAsync(system, _stop.Token);

            if (_link?.AdoptEdit() == true)
            {
                _board.Begin(Store.Sweep);
                continue;
            }
            if (progress is { OpenChains: 0, Failures: [] })
                return RunState.Complete;
            // Otherwise a mismatch came to light while the last bins were being copied, and there is work again.
            if (_stop.IsCancellationRequested || progress.OpenChains == 0)
                return RunState.Stopped;
        }
    }
}
