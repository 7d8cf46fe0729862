namespace HardcoreSpins.Tests.Numerics;

public class ElementaryTests
{
    [Fact]
    public void The_portable_functions_agree_with_the_systems()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 10_000; trial++)
        {
            var x = 60 * random.NextDouble() - 30;
            Assert.Equal(1, Elementary.Exp(x) / Math.Exp(x), 1e-15);
            Assert.Equal(1, Elementary.Log(Math.Exp(x)) / Math.Log(Math.Exp(x)), 1e-15);
            Assert.Equal(1, Elementary.Gamma(2 + x / 16) / MathNet.Numerics.SpecialFunctions.Gamma(2 + x / 16), 1e-12);
        }
        double[] edges = [0, -1, double.PositiveInfinity, double.NegativeInfinity, double.NaN];
        Assert.Equal(edges.Select(x => Math.Log(x)), edges.Select(Elementary.Log));
        Assert.Equal(edges[2..].Select(Math.Exp), edges[2..].Select(Elementary.Exp));
    }
}
