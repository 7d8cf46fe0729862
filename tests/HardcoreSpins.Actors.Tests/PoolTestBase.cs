namespace HardcoreSpins.Actors.Tests;

/// <summary>Pools in this process, reached as the commands reach them.</summary>
public abstract class PoolTestBase : IAsyncDisposable
{
    private protected const string Endless = $"{Runs.Small}\nbins = 1e8, bin-size = 500";

    private readonly List<Pool> _pools = [];

    private protected Runs Places { get; } = new();

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_pools.Select(pool => pool.DisposeAsync().AsTask()));
        await Places.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    private protected static async Task<UserReply> AskAsync(Pool pool, IUserRequest request) =>
        await new Mailbox(PoolDirectory.FolderOf(pool.Directory)).AskAsync(request, TestContext.Current.CancellationToken)
            .WaitAsync(Hcspins.Patience);

    private protected static async Task DoAsync(Pool pool, IUserRequest request)
    {
        var reply = await AskAsync(pool, request);
        Assert.Equal((null, ""), (reply.Refusal, string.Concat(reply.Failures)));
    }

    private protected static SweepRequest Submission(string text, int? priority = null) =>
        new("sweep.conf", text, [], priority, IsEdit: false);

    private protected static Task SubmitAsync(Pool pool, string text, int? priority = null) =>
        DoAsync(pool, Submission(text, priority));

    private protected static Task PauseAsync(Pool pool, TimeSpan? length = null) =>
        DoAsync(pool, new ControlRequest(new Control(ControlKind.Pause, For: length), IsForAll: false, Node: null));

    private protected static QueuedSweep? SweepOf(Pool pool, string name) =>
        Array.Find(pool.Status.Sweeps, sweep => sweep.Name == name);

    private protected static Task UntilOverAsync(params Pool[] pools) => Runs.UntilAsync(
        () => pools.SelectMany(pool => pool.Status.Sweeps).All(sweep => sweep.State is SweepState.Complete or SweepState.Failed));

    private protected async Task<Pool> ServeAsync(RunOptions options)
    {
        var pool = await Pool.ServeAsync(options, (_, _) => { }, CancellationToken.None);
        _pools.Add(pool);
        await Runs.UntilAsync(() => pool.Status.Nodes.Length > 0);
        return pool;
    }
}
