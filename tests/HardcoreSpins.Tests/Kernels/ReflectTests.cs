namespace HardcoreSpins.Tests.Kernels;

public class ReflectTests
{
    [Fact]
    public void Every_variant_of_the_kernel_matches_algorithm_1_move_for_move_at_every_side()
    {
        foreach (var point in KernelCases.EverySide(seed: 1))
            CompareWithPlain(point, moves: 12);
    }

    [Theory]
    [InlineData(8192, 2)]
    [InlineData(2, 8192)]
    [InlineData(4033, 5)]
    [InlineData(193, 17)]
    public void The_kernel_matches_algorithm_1_on_long_thin_tori(int width, int length)
    {
        CompareWithPlain(new(Model.XY(0.2), new(width, length)), moves: 6);
        CompareWithPlain(new(Model.Clock(16, 9), new(width, length)), moves: 6);
    }

    // A tile of one of these is its own neighbour on some instruction set, along its rows, its columns or both.
    [Theory]
    [InlineData(64, 64)]
    [InlineData(64, 32)]
    [InlineData(64, 16)]
    [InlineData(64, 70)]
    [InlineData(40, 64)]
    [InlineData(130, 32)]
    public void The_kernel_matches_algorithm_1_where_a_tile_closes_the_torus(int width, int length)
    {
        CompareWithPlain(new(Model.XY(0.57), new(width, length)), moves: 150);
        CompareWithPlain(new(Model.Clock(15, 9), new(width, length)), moves: 150);
    }

    [Fact]
    public void The_kernel_matches_algorithm_1_through_long_runs_on_tiny_tori()
    {
        var random = new Random(2);
        for (var repeat = 0; repeat < 150; repeat++)
            CompareWithPlain(KernelCases.RandomPoint(random, random.Next(2, 11), random.Next(2, 11)), moves: 300);
        for (var repeat = 0; repeat < 60; repeat++)
            CompareWithPlain(new(Model.XY(0.57), new(random.Next(2, 18), random.Next(2, 34))), moves: 60);
        for (var repeat = 0; repeat < 40; repeat++)
            CompareWithPlain(KernelCases.RandomPoint(random, 8, 8), moves: 300);
        for (var repeat = 0; repeat < 400; repeat++)
            CompareWithPlain(KernelCases.RandomPoint(random, random.Next(2, 34), random.Next(2, 34)), moves: 15);
    }

    [Fact]
    public void A_cluster_may_outgrow_the_pocket()
    {
        var lattice = KernelCases.Stirred(new(Model.XY(0.05), Torus.Square(260)), LatticeFactory.Best, "pocket");
        var plain = new PlainLattice(lattice);
        var axis = 2 * lattice[0, 0] + (1u << 31);
        lattice.ExpectClusters(1);

        var size = lattice.Reflect(3, 4, axis);

        Assert.Equal(260 * 260, size);
        Assert.Equal(size, plain.Reflect(3, 4, axis));
        Assert.True(plain.Matches(lattice));
    }

    [Fact]
    public void A_site_or_an_axis_off_the_lattice_is_refused()
    {
        var lattice = KernelCases.Ideal(new(Model.Clock(3, 2), Torus.Square(4)), LatticeFactory.Best, "refusals");

        Assert.Throws<ArgumentOutOfRangeException>(() => lattice.Reflect(4, 0, 0u));
        Assert.Throws<ArgumentOutOfRangeException>(() => lattice.Reflect(0, -1, 0u));
        Assert.Throws<ArgumentOutOfRangeException>(() => lattice.Reflect(0, 0, 1u));
        Assert.Throws<ArgumentOutOfRangeException>(() => lattice.Reflect(0, 0, 6u));
    }

    private static void CompareWithPlain(Point point, int moves)
    {
        var lattices = KernelCases.Variants.Select(variant => KernelCases.Stirred(point, variant, point.Key)).ToArray();
        var plain = new PlainLattice(lattices[0]);
        Assert.True(plain.IsAllowed, $"{point} broke its constraint");

        var random = RandomStream.Named("moves " + point.Key);
        var ring = lattices[0].Ring;
        for (var move = 0; move < moves; move++)
        {
            int x = (int)random.NextBelow((ulong)point.Size.Width), y = (int)random.NextBelow((ulong)point.Size.Length);
            var axis = ring.NextAxis(ref random);
            var size = plain.Reflect(x, y, axis / ring.Unit);
            foreach (var (lattice, variant) in lattices.Zip(KernelCases.Variants))
            {
                // Takes turns between the kernel's paths for small, middling and large clusters.
                lattice.ExpectClusters((move % 3) switch { 0 => 1, 1 => 100, _ => 10_000 });
                Assert.True(lattice.Reflect(x, y, axis) == size && plain.Matches(lattice), $"{point}, {variant}, move {move}");
            }
        }
    }
}
