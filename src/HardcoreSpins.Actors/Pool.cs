namespace HardcoreSpins.Actors;

/// <summary>A standing node in this process. It works on its pool's queue, and waits when that is empty.</summary>
internal sealed class Pool : IAsyncDisposable
{
    private readonly PoolHome _home;
    private readonly Node _node;
    private readonly CancellationTokenSource _stop;

    private Pool(string directory, PoolHome home, Node node, CancellationTokenSource stop)
    {
        Directory = directory;
        _home = home;
        _node = node;
        _stop = stop;
    }

    public string Directory { get; }

    public PoolStatus Status => _home.Status;

    /// <summary>Once it has been stopped: whether every sweep of the queue was complete.</summary>
    public Task<bool> Completion => _node.Completion;

    /// <param name="closed">Called, from any thread, whenever the node has finished with a sweep or puts it aside.</param>
    /// <exception cref="BadInputException">An option is impossible.</exception>
    /// <exception cref="StoreException">The directory is in use, or its queue is damaged.</exception>
    public static async Task<Pool> ServeAsync(RunOptions options, Action<RunStore, RunStatus> closed, CancellationToken stop)
    {
        var system = Node.StartSystem(options);
        var events = new EventLog(options.OnEvent);
        var stopping = CancellationTokenSource.CreateLinkedTokenSource(stop);
        PoolHome? home = null;
        Listener? listener = null;
        try
        {
            var patience = new Patience(text => events.Add(Severity.Warning, text), stopping.Token);
            home = new PoolHome(options.Directory, events, patience, closed) { ReportsIn = options.ReportsIn };
            listener = options.Cluster is null ? null : Listener.Bind(options.Cluster, events);
            return new Pool(options.Directory, home, new Node(options, home, listener, events, system, stopping), stopping);
        }
        catch
        {
            await (await system).Terminate();
            listener?.Dispose();
            home?.Dispose();
            stopping.Dispose();
            throw;
        }
    }

    /// <summary>Null unless the sweep is open.</summary>
    public RunStatus? StatusOf(string sweep) => _home.StatusOf(sweep);

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Task.WhenAny(Completion);
        _home.Dispose();
    }
}
