using HardcoreSpins.Analysis;

namespace HardcoreSpins.Cli.Tests;

public class ResultTextTests
{
    [Fact]
    public async Task A_run_ends_with_its_best_estimate_and_marks_every_biased_or_flagged_number()
    {
        using var workspace = new Workspace("""
            sizes = [8, 16], models = [{ delta = [0.5pi, 0.54pi, 0.58pi] }]
            thermalization = 200, bins = 20, bin-size = 500, fit { min-size = 8 }
            """);
        using var run = workspace.Start("--workers", "1");

        var lines = (await run.ExitAsync()).Expect(0).Output.Split('\n');

        Assert.Matches(
            "few_bins +biased high", Assert.Single(lines, line => line.StartsWith(SweepFits.DeltaC, StringComparison.Ordinal)));
        var headline = string.Join('\n', lines.SkipWhile(line => !line.StartsWith("square XY:", StringComparison.Ordinal)));
        Assert.Matches(
            @"^square XY: Kosterlitz-Thouless transition at Δc = 0\.5\d\d\(\d\d\)π\n  biased high.*flags: few_bins", headline);
        Assert.Contains("method: crossing of xi_over_L", headline);

        var results = Actors.RunStatus.Read(workspace.PathOf("runs", "scan")).Results!;
        var narrow = ResultText.Of(results, width: 80);
        Assert.Contains(lines, line => line.Length > 80);
        Assert.All(narrow.Split('\n'), line => Assert.InRange(line.Length, 0, 80));
        Assert.Subset(Words(narrow), Words(string.Join('\n', lines)));
    }

    private static HashSet<string> Words(string text) =>
        [.. text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(word => word.TrimEnd(':'))];
}
