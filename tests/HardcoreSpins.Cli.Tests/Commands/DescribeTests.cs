namespace HardcoreSpins.Cli.Tests;

public class DescribeTests
{
    [Fact]
    public async Task The_command_writes_utf8_without_a_locale()
    {
        var finished =
            await Hcspins.RunAsync(["describe", "--N", "16", "--p-prime", "9"], new() { ["LC_ALL"] = "C", ["LANG"] = "C" });

        Assert.All(
            ["(16, 5, 9)", "p_ex = 4", "0.5625π", "101.25°", "allowed", "Expected      paramagnetic"],
            part => Assert.Contains(part, finished.Expect(0).Output));
    }

    [Theory]
    [InlineData(3, 2, "3-state Potts antiferromagnet", "forbidden", "η = 3/N² = 0.333")]
    [InlineData(4, 3, "exclusion with p_ex = 1", "allowed", "paramagnetic")]
    [InlineData(5, 1, "5-state Potts ferromagnet", "forbidden", "ordered")]
    [InlineData(12, 7, "needs N > 12", "allowed", "paramagnetic")]
    [InlineData(16, 9, "needs N > 16", "allowed", "paramagnetic")]
    [InlineData(20, 11, "needs N > 20", "allowed", "critical")]
    [InlineData(13, 7, "members (N > 12)", "forbidden", "critical")]
    public void A_clock_model_is_placed_in_the_phase_diagram(
        int n, int pPrime, string relation, string vortices, string expected)
    {
        var lines = ModelDescription.Of(Model.Clock(n, pPrime)).ToDictionary();

        Assert.Contains(relation, string.Join('\n', lines.Values));
        Assert.StartsWith(vortices, lines["Vortices"]);
        Assert.Contains(expected, lines["Expected"]);
    }

    [Theory]
    [InlineData(0.5, "η ≈ 0.198")]
    [InlineData(0.556, "near the transition")]
    [InlineData(0.562, "paramagnetic")]
    [InlineData(0.6, "paramagnetic")]
    public void An_xy_model_is_placed_on_its_line(double delta, string expected) =>
        Assert.Contains(expected, Expectation.Of(Model.XY(delta)));

    [Theory]
    [InlineData("--lattice triangular --delta 0.6pi", "forbidden (Δ ≤ 2π/3)", "Expected      critical, since")]
    [InlineData("--lattice honeycomb --delta 0.4pi --sense exclusion", "allowed (Δ > π/3)", "Sides         any")]
    [InlineData("--lattice kagome --N 3 --p-prime 2", "multiples of 3", "Expected      not known")]
    [InlineData("--lattice cubic --delta 0.5pi --sense exclusion", "even only", "Expected      ordered below")]
    [InlineData("--components 3 --delta 0.3pi", "components = 3, delta = 0.3pi", "Expected      paramagnetic at every angle")]
    public async Task Every_lattice_and_spin_is_described_without_the_papers_laws(string arguments, string fact, string line)
    {
        var output = (await Hcspins.RunAsync(["describe", .. arguments.Split(' ')])).Expect(0).Output;

        Assert.All([fact, line], part => Assert.Contains(part, output));
        Assert.DoesNotContain("the paper's fit", output);
    }

    [Theory]
    [InlineData("--lattice hexagonal --delta 0.5pi", "choose one of square, triangular")]
    [InlineData("--components 5 --delta 0.5pi", "components")]
    [InlineData("--components 3 --N 5 --p-prime 3", "clock spins have 2 components")]
    [InlineData("--lattice kagome --delta 0.3pi --sense exclusion", "has no configuration")]
    public async Task An_impossible_model_is_refused_with_its_reason(string arguments, string reason) =>
        Assert.Contains(reason, (await Hcspins.RunAsync(["describe", .. arguments.Split(' ')])).Expect(2).Errors);

    [Fact]
    public void The_line_for_a_sweep_file_reads_back_as_the_model() => Assert.All(
        [Model.XY(1.0 / 3, Sense.Exclusion), Model.Clock(8, 3, Sense.Exclusion)],
        model => Assert.Equal(
            model,
            Sweeps.SweepFile.Parse($"sizes = 8, models = {ModelDescription.Of(model).ToDictionary()["Sweep file"]}")
                .Points[0].Point.Model));
}
