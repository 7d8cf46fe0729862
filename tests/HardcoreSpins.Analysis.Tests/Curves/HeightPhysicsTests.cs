using HardcoreSpins.Transfer;
using static HardcoreSpins.Analysis.Tests.Simulation;

namespace HardcoreSpins.Analysis.Tests.Curves;

public class HeightPhysicsTests
{
    [Theory]
    [InlineData(3, 2, 14)]
    [InlineData(5, 3, 10)]
    [InlineData(7, 4, 10)]
    public void Eta_from_the_stiffness_from_chi_and_from_the_transfer_matrix_agree(int n, int pPrime, int widest)
    {
        var model = Model.Clock(n, pPrime);
        var spectra = Enumerable.Range(2, widest / 2 - 1)
            .Select(half => new TransferMatrix(model, 2 * half).Solve(cancellation: TestContext.Current.CancellationToken));
        var transfer = TransferFits.Of(model, spectra).Single(fit => fit.Name == TransferFits.Eta).Estimate.Value;
        var result = Scan(model, 15_000, 24, 36, 56);

        AssertAgrees(transfer, result[Observables.EtaHeight], 0.01 * transfer.Value);
        AssertAgrees(transfer, result.Eta, 0.015 * transfer.Value);
        AssertAgrees(transfer.Scaled(n * n * (pPrime % 2 == 0 ? 4 : 1)), result[Exponents.EtaLock], 0.5);
        Assert.Equal("rough", result.Surface);
    }

    [Fact]
    public void Three_colourings_have_the_exact_stiffness_and_the_windings_of_a_Gaussian_surface()
    {
        var result = Run(Model.Clock(3, 2), new Torus(64, 16), Measure.Heights, 20_000);
        // w turns of 3 heights round the width cost K·(3w)²·L/2W.
        static double Weight(int w) => Math.Exp(-3 * Math.PI * w * w * 16 / 64);
        var windings = Enumerable.Range(-3, 7);

        AssertAgrees(Math.Tau / 3, result[Observables.Stiffness], 0.04);
        AssertAgrees(windings.Sum(w => w * w * Weight(w)) / windings.Sum(Weight), result[Observables.WindingXSquared], 0.01);
        Assert.Equal(0.25, result.Curves[CurveNames.HeightCorrelation][1].Y.Value, 1e-4);
    }

    [Fact]
    public void XY_heights_are_radians_and_always_rough()
    {
        var result = Scan(Model.XY(0.5), 10_000, 24, 48);

        AssertAgrees(result.Eta.Value, result[Observables.EtaHeight], 0.004);
        Assert.Equal(
            1 / (Math.Tau * result[Observables.EtaHeight].Value.Value), result[Observables.Stiffness].Value.Value, 1e-12);
        Assert.Null(result[Exponents.EtaLock]);
        Assert.Equal("rough", result.Surface);
    }

    [Fact]
    public void Frozen_heights_are_smooth()
    {
        var result = Scan(Model.Clock(5, 1), 100, 24);

        Assert.Equal("smooth", result.Surface);
        Assert.Null(result[Observables.Stiffness]);
    }

    [Theory]
    [InlineData(3, 3.9, "smooth")]
    [InlineData(3, 4.01, "")]
    [InlineData(3, 4.1, "rough")]
    [InlineData(2, 0.9, "smooth")]
    [InlineData(2, 1.1, "rough")]
    public void The_surface_roughens_at_eta_N_squared_of_four_or_of_one_at_even_p_prime(
        int pPrime, double etaNSquared, string verdict)
    {
        var point = Synthetic.Result(Model.Clock(7, pPrime), 24, (Observables.EtaHeight, etaNSquared / 49, 0.01 / 49));

        Assert.Equal(verdict, SweepResults.From([point]).Models.Single().Surface);
    }

    private static ModelResult Scan(Model model, int steps, params int[] sides) =>
        SweepResults.From(sides.Select(side => Run(model, Torus.Square(side), Measure.Heights, steps))).Models.Single();
}
