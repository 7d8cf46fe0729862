using System.Net;
using System.Net.Sockets;
using System.Runtime.Versioning;

namespace HardcoreSpins.Cli.Tests;

[UnsupportedOSPlatform("windows")]
public sealed class ClusterCommandTests : IDisposable
{
    private readonly LoopbackCluster _cluster = new("sizes = [8], models = [{ delta = 0.5pi }], bins = 1e8");

    private Workspace Workspace => _cluster.Workspace;

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public async Task A_new_key_is_for_its_owner_alone_and_is_never_replaced()
    {
        (await Workspace.CommandAsync("key", "new")).Expect(0);
        var written = File.ReadAllBytes(Workspace.PathOf("new"));

        Assert.Contains("already exists", (await Workspace.CommandAsync("key", "new")).Expect(2).Errors);
        Assert.Equal(written, File.ReadAllBytes(Workspace.PathOf("new")));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(Workspace.PathOf("new")));
    }

    [Theory]
    [InlineData("--listen ADDRESS", "never listens without one")]
    [InlineData("--key key", "--key needs --listen")]
    [InlineData("--listen ADDRESS --key missing", "there is no key file 'missing'")]
    [InlineData("--listen ADDRESS --key scan.conf", "scan.conf is not a cluster key")]
    [InlineData("--listen ADDRESS --key open", "run 'chmod 600 open'")]
    [InlineData("--listen 7700 --key key", "'7700' is not HOST:PORT")]
    [InlineData("--listen 0.0.0.0:7700 --key key", "--advertise HOST:PORT")]
    [InlineData("--listen TAKEN --key key", "cannot listen on 127.0.0.1:")]
    public async Task A_node_that_could_not_listen_safely_does_not_start(string options, string message)
    {
        File.Copy(Workspace.PathOf("key"), Workspace.PathOf("open"));
        File.SetUnixFileMode(Workspace.PathOf("open"), UnixFileMode.UserRead | UnixFileMode.GroupRead);
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        var arguments = options.Replace("ADDRESS", _cluster.AddressOf(0)).Replace("TAKEN", $"{taken.LocalEndpoint}").Split(' ');

        Assert.Contains(message, (await Workspace.RunAsync(arguments)).Expect(2).Errors);
    }

    [Fact]
    public async Task A_wrong_key_ends_the_newcomer_and_status_shows_the_nodes_that_go_on()
    {
        var node = _cluster.Start(0);
        (await Workspace.CommandAsync("key", "wrong")).Expect(0);

        Assert.Contains("it holds another key", (await _cluster.Start(1, key: "wrong").ExitAsync()).Expect(2).Errors);
        var refusedAt = _cluster.StatusOf(0).BinsDone;
        await node.WaitUntilAsync(() => _cluster.StatusOf(0).BinsDone > refusedAt, "more bins");

        // The node's first report and its note of the refusal may be saved a moment after its first bins.
        await node.WaitUntilAsync(
            () => _cluster.StatusOf(0) is { Nodes: [{ BinsPerSecond: > 0 }] } saved
                && saved.Events.Any(happened => happened.Text.Contains("refused", StringComparison.Ordinal)),
            "the node's report");

        var status = (await Workspace.CommandAsync("status", "node0")).Expect(0).Output;
        Assert.Matches($@"{_cluster.AddressOf(0)} +up +1 +[0-9]", status);
        Assert.Contains("refused a connection from 127.0.0.1", status);
    }

    [Fact]
    public async Task A_node_without_IPv6_takes_a_peer_with_such_an_address_for_unreachable()
    {
        using var node = Hcspins.Start(
            ["join", $"[::1]:{Hcspins.FreePort()}", "--listen", _cluster.AddressOf(1), "--key", "key", "--out", "node1"],
            new() { ["DOTNET_SYSTEM_NET_DISABLEIPV6"] = "1" }, Workspace.Root);

        await node.WaitForMessageAsync("waiting for [::1]");
    }

    [Fact]
    public async Task All_workers_run_although_the_machine_uses_more_memory_than_this_process_may()
    {
        // The load is known only after a collection, and a small generation 0 brings one before the first job.
        using var node = Hcspins.Start(
            ["run", "scan.conf", "--set", "replicas=2", "--workers", "2", "--out", "node0"],
            new() { ["DOTNET_GCHeapHardLimit"] = "0x8000000", ["DOTNET_GCgen0size"] = "0x100000" }, Workspace.Root);

        await node.WaitUntilAsync(() => _cluster.StatusOf(0) is { Nodes: [{ Running.Count: 2 }] }, "two running chains");
    }

    [Fact]
    public async Task A_node_that_waits_for_its_cluster_says_so_and_can_be_stopped()
    {
        var node = _cluster.Start(1);
        await node.WaitForMessageAsync($"waiting for {_cluster.AddressOf(0)}");

        node.Signal("TERM");

        Assert.Contains("stopped before any node of the cluster had answered", (await node.ExitAsync()).Expect(3).Errors);
    }
}
