namespace HardcoreSpins.Actors;

/// <summary>A sweep that is running in this process, alone or as a node of a cluster.</summary>
public sealed class SweepRun : IAsyncDisposable
{
    private const string GivenNote = "sweep given to this node";

    private readonly StatusBoard _board;
    private readonly CancellationTokenSource _stop;

    private SweepRun(RunHome home, Node node, CancellationTokenSource stop)
    {
        Store = home.Store;
        _board = home.Board;
        _stop = stop;
        Completion = EndAsync(node);
    }

    /// <summary>The run's store, which may be read from any thread until this is disposed.</summary>
    public RunStore Store { get; }

    /// <summary>The run as it stands now. It is cheap to ask.</summary>
    public RunStatus Status => _board.Current;

    /// <summary>The last status, when all is saved. It faults with a <see cref="StoreException"/> if the store fails.</summary>
    public Task<RunStatus> Completion { get; }

    /// <summary>Cancelled when the run is asked to stop, also by a command from another process.</summary>
    internal CancellationToken Stopping => _stop.Token;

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

    /// <summary>Tells the user, and <c>status</c>.</summary>
    internal void Warn(string text) => _board.Events.Add(Severity.Warning, text);

    private static async Task<SweepRun> OpenAsync(Sweep? sweep, RunOptions options, CancellationToken stop)
    {
        if (PoolDirectory.IsPool(options.Directory))
            throw new BadInputException($"{options.Directory} holds a pool: give it sweeps with 'hcspins submit'");
        // The pool's node takes the directory's lock only when the sweep's turn comes.
        if (PoolDirectory.IsWaitingForItsTurn(options.Directory))
        {
            throw new StoreException(
                $"another hcspins process is using {options.Directory}: it is in a pool's queue. Cancel it there first");
        }
        var system = Node.StartSystem(options);
        var events = new EventLog(options.OnEvent);
        var stopping = CancellationTokenSource.CreateLinkedTokenSource(stop);
        RunStore? store = null;
        Listener? listener = null;
        Node? node = null;
        try
        {
            store = RunStore.OpenWritable(
                options.Directory, new Patience(text => events.Add(Severity.Warning, text), stopping.Token));
            listener = options.Cluster is null ? null : Listener.Bind(options.Cluster, events);
            if (sweep is not null)
                Give(store, sweep, options, events);
            else if (store.Record is { KernelVersion: not Chain.KernelVersion })
                store.Adopt(store.Asked);
            if (options.RestartFailed)
                RestartFailed(store, events);
            var home = new RunHome(store, events);
            node = new Node(options, home, listener, events, system, stopping);
            await AwaitSweepAsync(home, node, options, stop);
            return new SweepRun(home, node, stopping);
        }
        catch
        {
            await stopping.CancelAsync();
            await Task.WhenAny(node?.Completion ?? (await system).Terminate());
            listener?.Dispose();
            store?.Dispose();
            stopping.Dispose();
            throw;
        }
    }

    private static async Task AwaitSweepAsync(RunHome home, Node node, RunOptions options, CancellationToken stop)
    {
        // A timer reaches only 49 days.
        var patience = options.Wait.TotalDays > 49 ? Timeout.InfiniteTimeSpan : options.Wait;
        var first = await Task.WhenAny(home.HasSweep, node.Completion, Task.Delay(patience, CancellationToken.None));
        await first;
        if (first == node.Completion)
            throw new OperationCanceledException("stopped before any node of the cluster had answered", stop);
        if (first != home.HasSweep)
            throw new TimeoutException("no node of the cluster has answered in time. Its sweep may be complete already. "
                + "Otherwise check the addresses, or wait longer with --wait");
    }

    /// <summary>
    /// A node that restarts with the file that it had before must not undo the edits that reached it from other nodes.
    /// </summary>
    private static void Give(RunStore store, Sweep sweep, RunOptions options, EventLog events)
    {
        var graphs = sweep.Source.EdgeFiles.Select(file => $"{EdgeFile.HashOf([file]):x16}");
        string[] given = [sweep.Name, sweep.Source.Text, .. sweep.Source.Overrides, .. graphs];
        var isGivenAgain = store.Notes.Read<string[]>(GivenNote)?.SequenceEqual(given) == true;
        var isEditedSince = store.Record is { KernelVersion: Chain.KernelVersion } held && !held.HasSource(sweep.Source);
        if (options.Cluster is not null && isGivenAgain && isEditedSince)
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

    private async Task<RunStatus> EndAsync(Node node)
    {
        var state = RunState.Stopped;
        try
        {
            if (await node.Completion)
                state = RunState.Complete;
        }
        finally
        {
            _board.End(state);
        }
        Store.Commit();
        return Status;
    }
}
