using System.Collections.Concurrent;
using System.Diagnostics;
using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

/// <summary>Run directories for one test, and runs in this process.</summary>
internal sealed class Runs : IAsyncDisposable
{
    public const string Small = """
        name = small, sizes = [4, 6, 8], thermalization = 20, bins = 90, bin-size = 3, replicas = 2
        models = [{ delta = 0.5pi }, { N = 5, p-prime = 2 }]
        """;

    private readonly TemporaryDirectory _root = new();
    private readonly List<SweepRun> _started = [];
    private ClusterKey? _key;

    public ConcurrentQueue<RunEvent> Events { get; } = [];

    public ClusterKey Key => _key ??= ClusterKey.Create(_root.PathOf("key"));

    /// <summary>The results of plain <see cref="Chain"/> loops, with no actors and no store.</summary>
    public static SweepResults Directly(Sweep sweep) => SweepResults.From(sweep.Points.Select(point =>
    {
        var accumulator = new PointAccumulator(point.Point, point.Schedule, point.Bins, point.Replicas, point.TargetErrors);
        var chains = Enumerable.Range(0, point.Replicas)
            .Select(replica => new Chain(new(sweep.Seed, point.Point, point.Schedule, replica))).ToList();
        while (!accumulator.IsComplete)
            chains.ForEach(chain => accumulator.Add(chain.Spec.Replica, chain.RunBin()));
        return accumulator.Result;
    }), sweep.Fit);

    public static async Task UntilAsync(Func<bool> condition)
    {
        for (var waited = Stopwatch.StartNew(); !condition(); await Task.Delay(20))
            Assert.True(waited.Elapsed < Hcspins.Patience, "The condition never came true.");
    }

    public static Task<RunStatus> EndOf(SweepRun run) => run.Completion.WaitAsync(Hcspins.Patience);

    public static RunOptions WithTimeout(RunOptions node, int seconds) =>
        node with { Cluster = node.Cluster! with { FailureTimeout = TimeSpan.FromSeconds(seconds) } };

    public string PathOf(string name) => _root.PathOf(name);

    public RunOptions Options(string name = "run", int workers = 2) =>
        new(PathOf(name)) { Workers = workers, OnEvent = Events.Enqueue };

    public RunOptions Node(string name, int workers, params RunOptions[] peers) => Options(name, workers) with
    {
        Cluster = new ClusterOptions(NodeAddress.Parse($"127.0.0.1:{Hcspins.FreePort()}"), Key)
        {
            Peers = [.. peers.Select(peer => peer.Cluster!.Address)],
        },
    };

    public async Task<SweepRun> StartAsync(string? text, RunOptions options)
    {
        var run = await (text is null ? SweepRun.JoinAsync(options) : SweepRun.StartAsync(SweepFile.Parse(text), options))
            .WaitAsync(Hcspins.Patience);
        _started.Add(run);
        return run;
    }

    public async Task<RunStatus> RunAsync(string text, RunOptions? options = null)
    {
        await using var run = await StartAsync(text, options ?? Options());
        return await EndOf(run);
    }

    public bool Heard(string text) => Events.Any(heard => heard.Text.Contains(text, StringComparison.Ordinal));

    public void AssertTablesAreThoseOf(string text, params string[] names)
    {
        ResultTables.Write(PathOf("expected"), Directly(SweepFile.Parse(text)));
        foreach (var name in names is [] ? ["run"] : names)
        {
            foreach (var table in (string[])["results.csv", "exponents.csv", "fits.csv"])
                Assert.Equal(File.ReadAllText(_root.PathOf("expected", table)), File.ReadAllText(_root.PathOf(name, table)));
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_started.Select(run => run.DisposeAsync().AsTask()));
        _root.Dispose();
    }
}
