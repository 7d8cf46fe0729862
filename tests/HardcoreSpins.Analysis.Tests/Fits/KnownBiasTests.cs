using HardcoreSpins.Transfer;

namespace HardcoreSpins.Analysis.Tests;

public class KnownBiasTests
{
    [Theory]
    [InlineData(0, "")]
    [InlineData(0.01, "eta: a poor fit: the error does not cover the corrections to the power law")]
    public void An_exponent_whose_data_miss_the_power_law_says_so(double bend, string bias)
    {
        var points = new[] { 24, 48, 96 }.Select(side => new PointResult(new Point(Model.XY(0.3), Torus.Square(side)), 100)
        {
            Estimates = new Dictionary<string, Estimate>
            {
                [Observables.Chi] = new Estimate(side == 48 ? 1 + bend : 1, 1e-4).Scaled(Math.Pow(side, 1.9)),
            },
        });

        Assert.Equal(bias, SweepResults.From(points).Models[0].Bias);
    }

    [Theory]
    [InlineData(5, 3, false)]
    [InlineData(16, 9, true)]
    public void The_transfer_matrixs_exponents_are_called_effective_where_there_are_vortices(int n, int pPrime, bool isEffective)
    {
        var model = Model.Clock(n, pPrime);
        var fits = TransferFits.Of(model, new[] { 2, 3, 4 }.Select(width => new TransferMatrix(model, width).Solve()));

        Assert.Equal(isEffective, fits.Single(fit => fit.Name == TransferFits.Eta).Bias.Contains("only effective"));
    }
}
