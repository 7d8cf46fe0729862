namespace HardcoreSpins.Analysis.Tests;

public class EstimateTests
{
    [Theory]
    [InlineData(0.56192, 0.00014, "0.56192(14)")]
    [InlineData(1972.03747, 1.36, "1972.0(1.4)")]
    [InlineData(1972.03747, 13.6, "1972(14)")]
    [InlineData(1234567.0, 1234.0, "1.2346(12)e+06")]
    [InlineData(0.666666298, 2.97e-9, "0.6666662980(30)")]
    [InlineData(2.5e-7, 1.2e-8, "2.50(12)e-07")]
    [InlineData(-0.31, 0.0996, "-0.31(10)")]
    [InlineData(3.0, 250.0, "0.0(2.5)e+02")]
    [InlineData(0.5, 0.0, "0.5")]
    [InlineData(0.5, null, "0.5")]
    public void An_estimate_shows_two_digits_of_its_error(double value, double? error, string expected) =>
        Assert.Equal(expected, new Estimate(value, error).ToString());
}
