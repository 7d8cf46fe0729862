using HardcoreSpins.Actors;
using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;
using Spectre.Console;

namespace HardcoreSpins.Cli.Tests;

public class ProgressScreenTests
{
    [Fact]
    public void The_screen_shows_the_time_left_and_each_running_point_with_its_estimate()
    {
        var screen = string.Join('\n', Draw(workers: 2, width: 100, height: 30));

        Assert.Contains("25%, 250 of 1,000 bins, 1h01m left", screen);
        Assert.Matches(@"L=8 +─+ +thermalizing 50% +12\.35\(12\)", screen);
        Assert.Matches(@"L=9 +━+─+ +500/1000", screen);
    }

    [Theory]
    [InlineData(80, 24)]
    [InlineData(30, 8)]
    public void The_screen_fits_its_window_so_that_redrawing_leaves_no_trail(int width, int height)
    {
        var lines = Draw(workers: 64, width, height);

        Assert.InRange(lines.Length, 2, height - 1);
        Assert.All(lines, line => Assert.InRange(line.Length, 0, width - 1));
    }

    private static string[] Draw(int workers, int width, int height)
    {
        var sweep = SweepFile.Parse("sizes = 8..99, models = [{ delta = 0.5pi }]");
        var chains = sweep.Points.Take(workers).Select((point, i) =>
            new RunningChain(point.Point.Key, point.Point.ToString(), 0, i == 0 ? 5000 : 60_000, i == 0 ? 0 : 500, 1000));
        var first = new PointResult(sweep.Points[0].Point, 10)
        {
            Estimates = new Dictionary<string, Estimate> { ["chi"] = new(12.345678, 0.12) },
        };
        var status = new RunStatus(RunState.Running, sweep, 250, 1000)
        {
            Fraction = 0.25,
            Eta = TimeSpan.FromSeconds(3690),
            Nodes = [new NodeStatus("local", NodeState.Up, true, true, workers, 1, 1, [.. chains], 0, 0)],
            Results = SweepResults.From([first]),
        };

        using var text = new StringWriter();
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(text),
            Ansi = AnsiSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Width = width;
        console.Write(new ProgressScreen().Draw(status, stopping: false, width, height));
        return text.ToString().TrimEnd('\n').Split('\n');
    }
}
