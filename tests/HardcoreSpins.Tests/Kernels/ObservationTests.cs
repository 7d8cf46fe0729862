using HardcoreSpins.Tests.Kernels;

namespace HardcoreSpins.Tests.Measurements;

public class ObservationTests
{
    [Fact]
    public void Every_variant_measures_the_same_bits_and_they_match_the_definitions()
    {
        foreach (var point in KernelCases.EverySide(seed: 4).Where(point => point.Size.Sites < 5000))
        {
            var lattices = KernelCases.Variants.Select(variant => KernelCases.Stirred(point, variant, point.Key)).ToArray();
            var expected = new PlainLattice(lattices[0]).Measure();

            var sample = Assert.Single(lattices.Select(lattice => lattice.Measure()).Distinct());

            Assert.Equal(expected.M2, sample.M2, 2e-11 * point.Size.Sites);
            Assert.Equal(expected.F, sample.F, 2e-11 * point.Size.Sites);
            Assert.Equal(expected.NeighbourCorrelation, sample.NeighbourCorrelation, 2e-11);
        }
    }

    [Fact]
    public void A_frozen_lattice_measures_exactly()
    {
        var lattice = KernelCases.Stirred(new(Model.Clock(7, 1), Torus.Square(12)), LatticeFactory.Best, "frozen");

        Assert.Equal(new Observation(M2: 144, F: 0, NeighbourCorrelation: 1), lattice.Measure());
    }

    [Fact]
    public void The_portable_sine_and_cosine_match_the_library()
    {
        for (var i = -2000; i <= 2000; i++)
        {
            var (sin, cos) = Trig.SinCosOfTurns(i / 777.0);
            Assert.Equal(double.SinPi(2 * (i / 777.0)), sin, 5e-16);
            Assert.Equal(double.CosPi(2 * (i / 777.0)), cos, 5e-16);
            Assert.Equal(double.SinPi(i / 4000.0), HalfAngle.Sin(i / 4000.0), 1e-13);
        }
        Assert.Equal((1, 0), Trig.SinCosOfTurns(0.25));
    }
}
