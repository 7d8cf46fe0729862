using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli.Tests;

public sealed class OwnLatticeTests : IDisposable
{
    private const string Prism = "a b\nb c\nc a\nd e\ne f\nf d\na d\nb e\nc f\n";

    private readonly Workspace _workspace = new("""
        lattice = [{ edges = prism.txt }, { base = square, site-dilution = 0.2 }]
        sizes = 6, thermalization = 20, bin-size = 500, replicas = 2
        models = [{ delta = 0.5pi }]
        """);

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task Kills_and_the_loss_of_the_edge_file_change_no_byte()
    {
        File.WriteAllText(_workspace.PathOf("prism.txt"), Prism);
        await KillAfterCommitAsync("scan.conf", "--out", "killed", "--set", Workspace.Endless);
        File.Move(_workspace.PathOf("prism.txt"), _workspace.PathOf("moved.txt"));
        await KillAfterCommitAsync("scan.conf", "--out", "killed", "--set", Workspace.Endless);

        // Every chain has yet to go on from where it was killed.
        var bins = $"bins={MostBins("killed") + 1}";
        (await _workspace.CommandAsync("run", "killed", "--set", bins)).Expect(0);
        File.Move(_workspace.PathOf("moved.txt"), _workspace.PathOf("prism.txt"));
        (await _workspace.RunAsync("--out", "alone", "--set", bins)).Expect(0);

        Assert.Equal(_workspace.Tables("alone"), _workspace.Tables("killed"));
        Assert.Contains("prism", File.ReadAllText(_workspace.PathOf("killed", "results.csv")));
    }

    [Fact]
    public async Task A_dry_run_lists_every_kind_of_lattice()
    {
        File.WriteAllText(_workspace.PathOf("prism.txt"), Prism);
        const string More = "lattice+=[chain, { random-regular = 3 }, { name = own, cell = [[1, 0], [0, 1]], open = x }]";
        string[] names = ["prism", "square-site-0.2", "chain", "random-regular-3", "own"];

        var printed = (await _workspace.RunAsync("--dry-run", "--set", More)).Expect(0).Output;

        Assert.All(names, name => Assert.Contains($"{name} XY", printed));
    }

    private async Task KillAfterCommitAsync(params string[] arguments)
    {
        var before = _workspace.StoredBins("killed");
        using var process = Hcspins.Start(["run", .. arguments, "--workers", "1"], environment: null, _workspace.Root);
        await process.WaitUntilAsync(() => _workspace.StoredBins("killed") > before, "a commit");
    }

    private int MostBins(string run)
    {
        using var store = RunStore.OpenReadOnly(_workspace.PathOf(run));
        return store.Chains.All.Max(chain => chain.Bins);
    }
}
