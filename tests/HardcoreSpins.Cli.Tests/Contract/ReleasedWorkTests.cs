using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli.Tests;

/// <summary>
/// What release d5940e0 stored must open and go on. The hashes are of the bins that the release itself made from there.
/// If one of these fails, mend the code: users' directories cannot be made again.
/// </summary>
public sealed class ReleasedWorkTests : IDisposable
{
    private const string Release = "d5940e0";

    private readonly Workspace _workspace = new("");

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task A_run_of_every_lattice_and_spin_opens_and_can_be_extended()
    {
        var run = ReleasedWork.Unpack(Release, "run", _workspace.PathOf("run"));
        var stored = RunStatus.Read(run);
        (await _workspace.CommandAsync("verify", run)).Expect(0);

        (await _workspace.CommandAsync("run", run, "--set", "bins=20")).Expect(0);

        Assert.Equal((RunState.Complete, 29), (stored.State, stored.Sweep.Points.Count));
        Assert.Equal("1A88D23AFB48EEE6", HashOfBins(run));
    }

    [Fact]
    public async Task Stopped_searches_go_on_to_the_same_points_and_bins()
    {
        var run = ReleasedWork.Unpack(Release, "search", _workspace.PathOf("search"));
        var stored = RunStatus.Read(run);

        (await _workspace.CommandAsync("run", run)).Expect(0);

        Assert.Equal((RunState.Stopped, 5145), (stored.State, stored.BinsDone));
        Assert.Equal("29C7824248C1B0C0", HashOfBins(run));
    }

    [Fact]
    public async Task A_pool_keeps_its_queue_and_finishes_it()
    {
        var pool = ReleasedWork.Unpack(Release, "pool", _workspace.PathOf("pool"));
        var stored = await QueueAsync();
        var cancelledBins = HashOfBins(Path.Combine(pool, "cancelled"));

        using var node = Hcspins.Start("serve", "--out", pool, "--nice", "0");
        await node.WaitForMessageAsync("begun is complete");
        await node.WaitForMessageAsync("waiting is complete");
        (await _workspace.CommandAsync("stop", pool)).Expect(0);
        var continued = await QueueAsync();

        string[] finished = ["finished complete 0", "kagom\u00e9 complete 0", "kagome\u0301 complete 0", "cancelled cancelled 0"];
        Assert.Equal(["begun queued 2", .. finished, "waiting queued -1"], stored);
        Assert.Equal(["begun complete 2", .. finished, "waiting complete -1"], continued);
        Assert.Equal(cancelledBins, HashOfBins(Path.Combine(pool, "cancelled")));
        string[] names = ["begun", "finished", "kagom\u00e9", "kagome\u0301", "cancelled", "waiting"];
        Assert.Equal("92199482622B2D14", HashOfBins([.. names.Select(name => Path.Combine(pool, name))]));
    }

    private async Task<string[]> QueueAsync() =>
    [
        .. (await _workspace.StatusAsync("pool")).GetProperty("sweeps").EnumerateArray()
            .Select(sweep => $"{sweep.GetProperty("name")} {sweep.GetProperty("state")} {sweep.GetProperty("priority")}"),
    ];

    private static string HashOfBins(params string[] runs)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var run in runs)
        {
            using var store = RunStore.OpenReadOnly(run);
            foreach (var point in store.Sweep.Points)
            {
                hash.AppendData(Encoding.UTF8.GetBytes(point.Point.Key));
                foreach (var bin in Enumerable.Range(0, point.Replicas).SelectMany(replica => store.ReadBins(point, replica)))
                    hash.AppendData(MemoryMarshal.AsBytes<double>(bin.Means));
            }
        }
        return Convert.ToHexString(hash.GetHashAndReset())[..16];
    }
}
