using static HardcoreSpins.Analysis.Tests.Simulation;

namespace HardcoreSpins.Analysis.Tests.Helicity;

public class HelicityPhysicsTests
{
    public static TheoryData<int> Rows => Reference.Rows("gradients");

    [Theory]
    [MemberData(nameof(Rows))]
    public void The_spectra_agree_with_an_independent_program(int index)
    {
        var row = Reference.Read("gradients")[index];
        var side = row.GetProperty("L").GetInt32();
        var model = Model.XY(row.GetProperty("delta_over_pi").GetDouble());
        var result = Run(model, Torus.Square(side), Measure.Gradients, 400_000_000 / side / side);
        var table = ResultTables.Of(SweepResults.From([result])).Single(one => one.Name == "gradients");
        var found = table.Rows.Select(cells => table.Columns.Zip(cells).ToDictionary()).ToDictionary(cells => (int)cells["n"]);

        foreach (var (name, precision) in new[] { ("longitudinal", 0.03), ("transverse", 0.002), ("cross", 0.0015) })
        {
            foreach (var (n, expected) in row.GetProperty("n").EnumerateArray().Zip(row.GetProperty(name).EnumerateArray()))
            {
                var cells = found[n.GetInt32()];
                Assert.Equal(Math.Tau * n.GetInt32() / side, (double)cells["k"], 1e-12);
                AssertAgrees(
                    new Estimate(expected[0].GetDouble(), expected[1].GetDouble()),
                    new Estimate((double)cells[name], (double)cells[name + "_err"]), precision);
            }
        }
    }

    [Theory]
    [InlineData("square", 0.45)]
    [InlineData("triangular", 0.6)]
    [InlineData("honeycomb", 0.33)]
    [InlineData("kagome", 0.33)]
    public void Without_vortices_the_helicity_modulus_gives_the_eta_of_the_heights_and_of_chi(string lattice, double delta)
    {
        var result = Fitted(Model.XY(delta).On(Geometry.Named(lattice)), Measure.Gradients | Measure.Heights, [24, 48], 20_000);
        var eta = result[Exponents.EtaHelicity].Value;
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{lattice}: {eta}, heights {result[Observables.EtaHeight]}, χ {result.Eta}");

        AssertAgrees(eta, result[Observables.EtaHeight], 0.01 * eta.Value);
        AssertAgrees(eta, result.Eta, 0.02 * eta.Value);
        AssertAgrees(eta, Inverse(result.Points[^1][Observables.Helicity].Value), 0.015 * eta.Value);

        static Estimate Inverse(Estimate beta) => beta.Scaled(1 / (Math.Tau * beta.Value * beta.Value));
    }

    [Fact]
    public void The_three_state_antiferromagnet_has_its_exact_eta() => AssertAgrees(
        1.0 / 3, Fitted(Model.Clock(3, 2), Measure.Gradients, [24, 48], 40_000)[Exponents.EtaHelicity], 0.002);

    [Theory]
    [InlineData(20, 11, Phase.Critical)]
    [InlineData(16, 9, Phase.Paramagnetic)]
    public void The_flow_decides_the_phase_of_a_clock_model_near_the_line(int n, int pPrime, Phase phase)
    {
        var result = Fitted(Model.Clock(n, pPrime), Measure.Gradients, [24, 32, 48], phase == Phase.Critical ? 300_000 : 200_000);

        Assert.Equal(phase == Phase.Critical ? 1 : -1, HelicityFits.Side(result.Fits[Exponents.CriticalMargin]));
        Assert.Equal(phase, result.Phase);
        Assert.DoesNotContain("critical at these sizes", result.Bias);
    }

    [Fact]
    public void A_model_with_hardly_any_vortices_or_with_free_ones_says_why_it_has_no_flow() => Assert.All(
        [(Model.XY(0.503), "enough vortices"), (Model.XY(0.8), "no flow"), (Model.Clock(4, 1), "needs two")],
        one =>
        {
            var margin = Fitted(one.Item1, Measure.Gradients, [24, 32], 2000).Fits[Exponents.CriticalMargin];
            Assert.Null(margin.Estimate);
            Assert.Contains(one.Item2, margin.Note);
        });

    private static ModelResult Fitted(Model model, Measure measure, int[] sides, int steps) =>
        SweepResults.From(sides.Select(side => Run(model, Torus.Square(side), measure, steps))).Models.Single();
}
