namespace HardcoreSpins.Analysis.Tests;

public class GaussianTheoryTests
{
    private const double Critical = 2 / Math.PI;

    [Fact]
    public void The_curve_has_the_published_value_and_slope_at_the_transition()
    {
        Assert.Equal(0.7506912, GaussianTheory.XiOverL(Critical), 5e-8);
        var slope = (GaussianTheory.XiOverL(Critical + 1e-5) - GaussianTheory.XiOverL(Critical - 1e-5)) / 2e-5;
        Assert.Equal(0.21243, slope / Math.PI, 5e-6);
    }

    // The expected values are from a two-dimensional fast Fourier transform of the lattice propagator, in NumPy.
    [Theory]
    [InlineData(0.4, 5, 0.554343733461596, 1e-12)]
    [InlineData(1.0, 6, 0.9548344636194326, 1e-12)]
    [InlineData(Critical, 16, 0.7477141408091373, 1e-12)]
    [InlineData(Critical, 128, 0.7505728724347012, 1e-11)]
    [InlineData(0.55, 256, 0.6903511978216651, 1e-5)]
    [InlineData(Critical, 1024, 0.7506875003963859, 1e-5)]
    public void The_lattice_curve_matches_a_direct_sum(double stiffness, int size, double expected, double tolerance) =>
        Assert.Equal(expected, GaussianTheory.XiOverL(stiffness, size), tolerance);

    [Theory]
    [InlineData(0.43, 8)]
    [InlineData(Critical, 33)]
    [InlineData(1.1, 512)]
    public void The_running_stiffness_inverts_the_curve(double stiffness, int size)
    {
        var (xi, error) = (GaussianTheory.XiOverL(stiffness, size), GaussianTheory.XiOverL(stiffness + 1e-5, size));
        var found = GaussianTheory.Stiffness(new Estimate(xi, error - xi), size)!.Value;
        Assert.Equal(stiffness, found.Value, 1e-7);
        Assert.Equal(1e-5, found.Error!.Value, 1e-9);
    }

    [Fact]
    public void A_paramagnet_has_no_running_stiffness() => Assert.Null(GaussianTheory.Stiffness(new Estimate(0.3, 0.001), 32));
}
