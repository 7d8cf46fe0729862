namespace HardcoreSpins.Tests.Measurements;

public class OptionalMeasurementTests
{
    [Fact]
    public void Bonds_are_counted_as_the_definition_counts_them() => Configurations.ForAll(lattice =>
    {
        var (ring, random) = (lattice.Ring, RandomStream.Named("axes"));
        uint[] axes = [ring.NextAxis(ref random), ring.NextAxis(ref random), ring.NextAxis(ref random)], counts = new uint[3];
        lattice.CountBonds(axes, counts);

        Assert.Equal(axes.Select(axis => Bonds(lattice, axis)), counts);
    });

    [Fact]
    public void Over_all_axes_every_configuration_has_a_bond_occupation_of_one_minus_delta_over_pi() => Configurations.ForAll(
        lattice => Assert.Equal(
            1 - lattice.Point.Model.DeltaOverPi,
            Enumerable.Range(0, (int)lattice.Ring.States)
                .Average(k => Bonds(lattice, lattice.Ring.Unit * (uint)k)) / (2 * lattice.Size.Sites),
            1e-12),
        model => model.N <= 16);

    [Fact]
    public void Vortices_are_the_plaquettes_round_which_the_angles_add_up_to_a_turn()
    {
        var seen = 0;
        Configurations.ForAll(lattice =>
        {
            var vortices = lattice.Sites().Count(site => Circulation(lattice, site.X, site.Y) != 0);
            seen += vortices;
            Assert.Equal((double)vortices / lattice.Size.Sites, lattice.Measured(Measure.Vortices)[0]);
        });
        Assert.True(seen > 100);
    }

    [Fact]
    public void The_correlation_of_a_small_lattice_is_the_mean_over_all_its_pairs() => Configurations.ForAll(
        lattice =>
        {
            double Angle(int x, int y) => Math.Tau * lattice.At(x, y) / lattice.Ring.Size;
            double G(int r) => lattice.Sites().Average(site => Math.Cos(Angle(site.X, site.Y + r) - Angle(site.X, site.Y)));
            Assert.All(lattice.Measured(Measure.Correlation), (measured, index) => Assert.Equal(G(index + 1), measured, 1e-11));
        },
        maxWidth: 4, maxLength: 32);

    [Theory]
    [InlineData(2)]
    [InlineData(16)]
    [InlineData(73)]
    [InlineData(Torus.MaxSide)]
    public void The_classes_of_cluster_sizes_are_narrow_and_hold_every_size_once(int side)
    {
        var (classes, next) = (new SizeClasses(side * side), 1);
        for (var index = 0; index < classes.Count; index++)
        {
            var (smallest, largest) = (classes.Smallest(index), classes.Largest(index));
            Assert.Equal((next, index, index), (smallest, classes.Of(smallest), classes.Of(largest)));
            Assert.InRange(largest - smallest, 0, Math.Min(smallest / 32, side * side / 128));
            next = largest + 1;
        }

        Assert.Equal(side * side + 1, next);
    }

    [Fact]
    public void Each_bin_has_a_histogram_of_its_own_clusters_only()
    {
        // Below 64 sites every size has its own class, so the histogram gives the bin's mean size exactly.
        var chain = NewChain(new Point(Model.XY(0.6), Torus.Square(7)), Measure.Clusters);
        for (var i = 0; i < 5; i++)
        {
            var means = chain.RunBin().Means;
            var histogram = means[chain.Layout[Measure.Clusters]];
            Assert.Equal(1, histogram.Sum(), 1e-12);
            Assert.Equal(means[BinLayout.ClusterSize], histogram.Select((share, index) => share * (index + 1)).Sum(), 1e-11);
        }
    }

    private static Chain NewChain(Point point, Measure measure) =>
        new(new ChainSpec(5, point, Schedule.For(point) with { Thermalization = 10, BinSize = 20, Measure = measure }));

    private static uint Bonds(Lattice lattice, uint axis) => (uint)lattice.Sites().Sum(site =>
        (lattice.Ring.IsBond(axis, lattice[site.X, site.Y], lattice.At(site.X + 1, site.Y)) ? 1 : 0)
        + (lattice.Ring.IsBond(axis, lattice[site.X, site.Y], lattice.At(site.X, site.Y + 1)) ? 1 : 0));

    private static long Circulation(Lattice lattice, int x, int y)
    {
        uint[] loop = [lattice.At(x, y), lattice.At(x + 1, y), lattice.At(x + 1, y + 1), lattice.At(x, y + 1), lattice.At(x, y)];
        return loop.Zip(loop[1..], (from, to) => (long)lattice.Ring.Difference(to, from)).Sum();
    }
}
