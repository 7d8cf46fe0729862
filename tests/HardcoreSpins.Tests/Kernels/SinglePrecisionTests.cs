using HardcoreSpins.Tests.Kernels;

namespace HardcoreSpins.Tests.Measurements;

public class SinglePrecisionTests
{
    [Fact]
    public void Every_variant_measures_the_same_bits_and_they_are_close_to_the_definitions()
    {
        var random = new Random(5);
        foreach (var size in KernelCases.EverySide(seed: 5).Select(point => point.Size).Where(size => size.Sites < 9000))
        {
            var point = new Point(Model.XY(0.02 + 0.7 * random.NextDouble()), size);
            var lattices = KernelCases.Variants.Select(variant => KernelCases.Stirred(point, variant, point.Key)).ToArray();
            var expected = new PlainLattice(lattices[0]).Measure();

            var sample = Assert.Single(lattices.Select(lattice => lattice.MeasureQuickly()).Distinct());

            Assert.Equal(expected.M2, sample.M2, 2e-6 * size.Sites);
            Assert.Equal(expected.F, sample.F, 2e-6 * size.Sites);
            Assert.Equal(expected.NeighbourCorrelation, sample.NeighbourCorrelation, 2e-6);
        }
    }

    [Fact]
    public unsafe void The_amplitude_is_that_of_the_polynomials()
    {
        const int Angles = 1 << 22;
        var sine = new QuickSine<Lanes128<float>>();
        var random = new Random(1);
        var excess = 0.0;
        var spins = stackalloc uint[4];
        var components = stackalloc float[8];
        for (var i = 0u; i < Angles; i++)
        {
            *spins = i << 10 | (uint)random.Next(1 << 10);
            sine.Convert(spins, components, components + 4);
            var (sin, cos) = double.SinCosPi(*spins / 2147483648.0);
            excess += components[0] * cos + components[4] * sin - 1;
        }

        // Rounding scatters each term by 5·10⁻⁸, so this is four standard errors.
        Assert.Equal(QuickSine<Lanes128<float>>.AmplitudeSquared, Math.Pow(1 + excess / Angles, 2), 2e-10);
    }

    // Both measure the same configurations, which shows a bias far below any error bar.
    [Theory]
    [InlineData(0.02, 4, 4, 400_000)]
    [InlineData(0.1, 20, 150, 40_000)]
    [InlineData(0.56, 16, 16, 200_000)]
    [InlineData(0.9, 7, 9, 200_000)]
    public void The_means_are_those_of_double_precision(double delta, int width, int length, int samples)
    {
        var lattice = KernelCases.Stirred(new(Model.XY(delta), new(width, length)), LatticeFactory.Best, "means");
        var random = RandomStream.Named("means");
        List<double>[] differences = [[], []];
        for (var sample = 0; sample < samples; sample++)
        {
            // Enough for the lattice's direction, and with it the error, to be new each time.
            lattice.Reflect(delta > 0.5 ? 8 : 2, ref random);
            var quick = lattice.MeasureQuickly();
            var exact = lattice.Measure();
            differences[0].Add((quick.M2 - exact.M2) / lattice.Point.Sites);
            differences[1].Add(quick.NeighbourCorrelation - exact.NeighbourCorrelation);
        }

        Assert.All(differences, series =>
        {
            double[] blocks = [.. series.Chunk(200).Select(block => block.Average())];
            var mean = blocks.Average();
            var error = Math.Sqrt(blocks.Sum(block => (block - mean) * (block - mean))) / blocks.Length;
            Assert.InRange(error, 1e-13, 5e-9);
            Assert.InRange(mean / error, -4, 4);
        });
    }

    [Theory]
    [InlineData(0.019, 8, false)]
    [InlineData(0.02, 8, true)]
    [InlineData(0.05, 64, true)]
    [InlineData(0.05, 640, false)]
    [InlineData(0.56, 8192, true)]
    public void It_is_not_used_where_its_noise_would_show(double delta, int side, bool isUsed) =>
        Assert.Equal(isUsed, StepPlan.For(new(Model.XY(delta), Torus.Square(side)), Update.Hybrid).SinglePrecision);
}
