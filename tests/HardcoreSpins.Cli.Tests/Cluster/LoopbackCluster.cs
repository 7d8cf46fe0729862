using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli.Tests;

/// <summary>Real processes on loopback. Node 0 is given the sweep, and the others join it.</summary>
internal sealed class LoopbackCluster : IDisposable
{
    private readonly string[] _addresses = [.. Enumerable.Range(0, 3).Select(_ => $"127.0.0.1:{Hcspins.FreePort()}")];
    private readonly List<Hcspins> _processes = [];

    public LoopbackCluster(string sweep)
    {
        Workspace = new Workspace(sweep);
        ClusterKey.Create(Workspace.PathOf("key"));
    }

    public Workspace Workspace { get; }

    public string AddressOf(int node) => _addresses[node];

    public string DirectoryOf(int node) => Workspace.PathOf($"node{node}");

    public string ResultsOf(int node) => File.ReadAllText(Path.Combine(DirectoryOf(node), "results.csv"));

    /// <summary>Starts a node, always with the same command.</summary>
    public Hcspins Start(int node, string key = "key") =>
        Start(node, key, node == 0 ? ["run", "scan.conf"] : ["join", _addresses[0]], timeout: "3s");

    /// <summary>For a busy machine: it does not give way, and with a long timeout a command for all nodes finds all.</summary>
    public Hcspins Serve(int node) => Start(node, "key", ["serve", _addresses[0], "--nice", "0"], timeout: "20s");

    /// <summary>Starts nodes, and returns when each of them has stored bins and sees all of them at work.</summary>
    public async Task<Hcspins[]> StartWorkingAsync(int count)
    {
        // The joining nodes go first and wait, so that node 0 does not use up the sweep while they start.
        Hcspins[] joining = [.. Enumerable.Range(1, count - 1).Select(node => Start(node))];
        await Task.WhenAll(joining.Select(node => node.WaitForMessageAsync("waiting for")));
        Hcspins[] nodes = [Start(0), .. joining];
        for (var node = 0; node < count; node++)
        {
            await nodes[node].WaitUntilAsync(
                () => StatusOf(node) is { BinsDone: > 0 } status && status.Nodes.Count(seen => seen.BinsPerSecond > 0) == count,
                "all nodes to work");
        }
        return nodes;
    }

    public RunStatus StatusOf(int node)
    {
        // Polling must leave the cores to the nodes.
        Thread.Sleep(100);
        return RunStore.Exists(DirectoryOf(node)) ? RunStatus.Read(DirectoryOf(node)) : null;
    }

    public PoolStatus? PoolOf(int node)
    {
        Thread.Sleep(100);
        return PoolDirectory.IsPool(DirectoryOf(node)) ? PoolDirectory.ReadStatus(DirectoryOf(node)) : null;
    }

    public void Dispose()
    {
        _processes.ForEach(process => process.Dispose());
        Workspace.Dispose();
    }

    private Hcspins Start(int node, string key, string[] command, string timeout)
    {
        string[] options =
            ["--listen", _addresses[node], "--key", key, "--out", DirectoryOf(node), "--workers", "1", "--failure-timeout",
                timeout];
        _processes.Add(Hcspins.Start([.. command, .. options], environment: null, Workspace.Root));
        return _processes[^1];
    }
}
