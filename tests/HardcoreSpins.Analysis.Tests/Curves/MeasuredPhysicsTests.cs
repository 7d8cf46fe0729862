using HardcoreSpins.Transfer;
using static HardcoreSpins.Analysis.Tests.Simulation;

namespace HardcoreSpins.Analysis.Tests.Curves;

public class MeasuredPhysicsTests
{
    public static TheoryData<int> EnumerationRows => Reference.Rows("enumeration");

    public static TheoryData<int> MonteCarloRows => Reference.Rows("monte-carlo");

    public static TheoryData<int, int, int> NarrowTori =>
    [
        .. from model in new[] { (N: 3, PPrime: 2), (N: 6, PPrime: 3), (N: 7, PPrime: 4) }
           from aspect in new[] { 1, 2, 4, 8 }
           select (model.N, model.PPrime, 4 * aspect),
    ];

    [Theory]
    [MemberData(nameof(NarrowTori))]
    [InlineData(5, 3, 70)]
    public void The_correlation_on_a_torus_of_width_four_agrees_with_the_transfer_matrix(int n, int pPrime, int length)
    {
        var model = Model.Clock(n, pPrime);
        var exact = new TransferMatrix(model, 4).OnTorus(length, cancellation: TestContext.Current.CancellationToken).Correlation;
        var curve = Run(model, new Torus(4, length), Measure.Correlation, 40_000).Curves[CurveNames.Correlation];

        Assert.Equal(Enumerable.Range(0, exact.Count), curve.Select(at => (int)at.X));
        Assert.All(curve, at => AssertAgrees(exact[(int)at.X], at.Y, precision: 0.004));
    }

    [Theory]
    [MemberData(nameof(EnumerationRows))]
    public void The_bond_susceptibility_matches_the_enumeration(int index)
    {
        var row = Reference.Read("enumeration")[index];
        var exact = row.GetProperty("chi_bond").GetDouble();
        var result = Run(Reference.ModelOf(row), Torus.Square(row.GetProperty("L").GetInt32()), Measure.Bonds, 50_000);

        AssertAgrees(exact, result[Observables.ChiBond], 0.01 * exact);
    }

    [Theory]
    [MemberData(nameof(MonteCarloRows))]
    public void Bonds_match_the_reference_runs_and_are_occupied_one_minus_delta_over_pi_of_the_time(int index)
    {
        var row = Reference.Read("monte-carlo")[index];
        var (model, reference) = (Reference.ModelOf(row), row.GetProperty("chi_bond"));
        // At a small angle few axes have any bonds, which makes χ_b noisy.
        var steps = model.DeltaOverPi < 0.1 ? 40_000 : 10_000;
        var result = Run(model, Torus.Square(row.GetProperty("L").GetInt32()), Measure.Bonds, steps);

        AssertAgrees(new Estimate(reference[0].GetDouble(), reference[1].GetDouble()), result[Observables.ChiBond],
            0.02 * reference[0].GetDouble());
        AssertAgrees(1 - model.DeltaOverPi, result[Observables.BondOccupation], 0.001);
    }

    [Theory]
    [InlineData(3, 2, false)]
    [InlineData(17, 9, false)]
    [InlineData(16, 9, true)]
    [InlineData(5, 4, true)]
    public void A_clock_model_has_vortices_only_where_they_are_allowed(int n, int pPrime, bool allowed) =>
        Assert.Equal(allowed, VortexDensity(Model.Clock(n, pPrime)).Value > 0);

    [Fact]
    public void XY_vortices_appear_above_a_right_angle_and_fill_a_third_of_the_plaquettes_of_free_spins()
    {
        Assert.Equal(new Estimate(0, 0), VortexDensity(Model.XY(0.5)));
        Assert.True(VortexDensity(Model.XY(0.56)).Value > 0);
        AssertAgrees(1.0 / 3, VortexDensity(Model.XY(1)), 0.005);
    }

    [Theory]
    [InlineData(null, 0, 16)]
    [InlineData(16, 9, 12)]
    [InlineData(3, 2, 4)]
    public void The_three_starts_agree(int? n, int pPrime, int side)
    {
        var model = n is null ? Model.XY(0.56) : Model.Clock(n.Value, pPrime);
        PointResult From(Start start) => Run(model, Torus.Square(side), Measure.None, 20_000, start, thermalization: 3000);
        var ideal = From(Start.Ideal);

        Assert.All([From(Start.Disordered), From(Start.Aligned)], other =>
        {
            Assert.False(other.Flags.HasFlag(Warnings.IdealStart));
            Assert.All(Observables.Standard, name =>
                AssertAgrees(ideal[name].Value, other[name], 0.01 * ideal[name].Value.Value));
        });
    }

    [Fact]
    public void A_disordered_start_that_fell_back_is_flagged() =>
        Assert.Contains("ideal_start", Run(Model.XY(0.3), Torus.Square(32), Measure.None, 100, Start.Disordered).FlagNames);

    private static Estimate VortexDensity(Model model) =>
        Run(model, Torus.Square(16), Measure.Vortices, 5000)[Observables.VortexDensity].Value;
}
