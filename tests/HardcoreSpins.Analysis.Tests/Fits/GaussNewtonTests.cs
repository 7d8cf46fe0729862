namespace HardcoreSpins.Analysis.Tests;

public class GaussNewtonTests
{
    private static readonly double[] Times = [0, 1, 2, 3, 4, 5];

    [Fact]
    public void Both_linear_algebras_find_the_same_minimum_with_the_same_errors()
    {
        // Exact data of 2·exp(−0.7t) ± 0.01, from a start at which the full step overshoots.
        double[] Residuals(double[] p) => [.. Times.Select(t => (p[0] * Math.Exp(-p[1] * t) - 2 * Math.Exp(-0.7 * t)) / 0.01)];

        var portable = Regression.Nonlinear(Residuals, [1, 3]);
        var library = LinearFit.Nonlinear(Residuals, [1, 3]);

        Assert.Equal(2, portable[0].Value, 1e-4);
        Assert.Equal(0.7, portable[1].Value, 1e-4);
        Assert.Equal(portable[1].Value, library[1].Value, 1e-8);
        Assert.Equal(portable[1].Error.Value, library[1].Error.Value, 1e-8);
    }

    [Fact]
    public void There_is_no_fit_where_the_data_cannot_fix_the_parameters()
    {
        Func<double[], double[]>[] hopeless =
        [
            p => [p[0] + p[1] - 1],
            p => [.. Times.Select(t => p[0] - t)],
            _ => [.. Times.Select(_ => double.NaN)],
        ];

        Assert.All(hopeless, residuals => Assert.Null(Regression.Nonlinear(residuals, [1, 1])));
        Assert.All(hopeless, residuals => Assert.Null(LinearFit.Nonlinear(residuals, [1, 1])));
    }
}
