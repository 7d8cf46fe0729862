using System.Globalization;

namespace HardcoreSpins.Cli.Tests;

public sealed class ReproducibilityTests : IDisposable
{
    private static readonly Lazy<Task<(string Results, string All)>> Undisturbed = new(async () =>
    {
        using var workspace = new Workspace(MixedSweep.Text);
        (await workspace.RunAsync("--out", "run", "--workers", "1")).Expect(0);
        return (File.ReadAllText(workspace.PathOf("run", "results.csv")), workspace.Tables("run"));
    });

    private readonly Workspace _workspace = new(MixedSweep.Text);

    [Fact]
    public async Task The_sweep_has_points_that_stop_before_and_after_500_bins_and_one_that_misses_its_target()
    {
        var rows = (await Undisturbed.Value).Results.Split('\n').Select(line => line.Split(',')).ToList();
        string[] Row(string delta) => rows.Single(row => row is ["xy", _, _, _, _, ..] && row[4] == delta);
        int Bins(string delta) => int.Parse(Row(delta)[7], CultureInfo.InvariantCulture);

        Assert.InRange(Bins("0.5"), 3 * 22, 3 * 499);
        Assert.InRange(Bins("0.52"), 501, 999);
        Assert.Contains("target_missed", string.Join(',', Row("0.54")));
    }

    [Theory]
    [InlineData(null, null)]
    [InlineData("DOTNET_EnableHWIntrinsic", "0")]
    [InlineData("DOTNET_EnableAVX512", "0")]
    [InlineData("DOTNET_EnableAVX2", "0")]
    public async Task Two_workers_on_any_instruction_set_give_the_bytes_of_one(string? variable, string? value)
    {
        Dictionary<string, string> environment = new() { ["LC_ALL"] = "de_DE.UTF-8" };
        if (variable is not null)
            environment[variable] = value!;

        (await Hcspins.RunAsync(["run", "scan.conf", "--out", "run", "--workers", "2"], environment, _workspace.Root)).Expect(0);

        await AssertUndisturbedAsync();
    }

    [Fact]
    public async Task A_run_extended_from_500_to_1000_bins_gives_the_bytes_of_one_that_went_straight_through()
    {
        (await _workspace.RunAsync("--out", "run", "--set", "bins=500")).Expect(0);
        var before = _workspace.StoredBins("run");

        var extended = (await _workspace.RunAsync("--out", "run")).Expect(0);

        Assert.Contains("Resuming", extended.Errors);
        Assert.InRange(before, 1, _workspace.StoredBins("run") - 1);
        await AssertUndisturbedAsync();
    }

    public void Dispose() => _workspace.Dispose();

    private async Task AssertUndisturbedAsync() => Assert.Equal((await Undisturbed.Value).All, _workspace.Tables("run"));
}
