namespace HardcoreSpins.Cli.Tests;

public class DescribeTests
{
    [Fact]
    public async Task The_command_writes_utf8_without_a_locale()
    {
        var finished =
            await Hcspins.RunAsync(["describe", "--N", "16", "--p-prime", "9"], new() { ["LC_ALL"] = "C", ["LANG"] = "C" });

        Assert.All(
            ["(16, 5, 9)", "p_ex = 4", "0.5625π", "101.25°", "allowed", "η ≈ 0.249"],
            part => Assert.Contains(part, finished.Expect(0).Output));
    }

    [Theory]
    [InlineData(3, 2, "3-state Potts antiferromagnet", "forbidden", "η = 3/N² = 0.333")]
    [InlineData(4, 3, "exclusion with p_ex = 1", "allowed", "paramagnetic")]
    [InlineData(5, 1, "5-state Potts ferromagnet", "forbidden", "ordered")]
    [InlineData(12, 7, "needs N > 12", "allowed", "paramagnetic")]
    [InlineData(13, 7, "members (N > 12)", "forbidden", "critical")]
    public void A_clock_model_is_placed_in_the_phase_diagram(int n, int pPrime, string relation, string defects, string expected)
    {
        var lines = ModelDescription.Of(Model.Clock(n, pPrime)).ToDictionary();

        Assert.Contains(relation, string.Join('\n', lines.Values));
        Assert.StartsWith(defects, lines["Defects"]);
        Assert.Contains(expected, lines["Expected"]);
    }

    [Theory]
    [InlineData(0.5, "η ≈ 0.198")]
    [InlineData(0.562, "near the transition")]
    [InlineData(0.6, "paramagnetic")]
    public void An_xy_model_is_placed_on_its_line(double delta, string expected) =>
        Assert.Contains(expected, Expectation.Of(Model.XY(delta)));

    [Fact]
    public void The_line_for_a_sweep_file_reads_back_as_the_model() => Assert.All(
        [Model.XY(1.0 / 3, Sense.Exclusion), Model.Clock(8, 3, Sense.Exclusion)],
        model => Assert.Equal(
            model,
            Sweeps.SweepFile.Parse($"sizes = 8, models = {ModelDescription.Of(model).ToDictionary()["Sweep file"]}")
                .Points[0].Point.Model));
}
