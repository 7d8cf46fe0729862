namespace HardcoreSpins.Tests.Kernels;

public class PeriodicKernelTests
{
    public static TheoryData<string> Lattices => PeriodicCases.Lattices;

    [Theory]
    [MemberData(nameof(Lattices))]
    public void Every_variant_matches_a_plain_pocket_move_for_move_at_every_small_side(string lattice)
    {
        var random = new Random(1);
        var geometry = Geometry.Named(lattice);
        for (var side = 2; side <= (geometry.Dimensions == 3 ? 12 : 20); side++)
        {
            for (var components = 2; components <= 4; components++)
                CompareWithPlain(PeriodicCases.RandomPoint(random, geometry, geometry.TorusOf(side), components), moves: 10);
        }
        foreach (var point in PeriodicCases.Small(lattice, seed: 2, repeats: 6))
            CompareWithPlain(point, moves: 40);
    }

    // Words end at 32 and 64 columns, and tiles at 64 rows, or at 16 in a large box.
    [Theory]
    [MemberData(nameof(Lattices))]
    public void Every_variant_matches_a_plain_pocket_across_the_borders_of_words_and_tiles(string lattice)
    {
        var random = new Random(3);
        var geometry = Geometry.Named(lattice);
        Torus[] sizes = geometry.Dimensions == 3
            ? [new(32, 4, 3), new(33, 2, 5), new(64, 3, 2), new(65, 4, 4), new(3, 34, 33), new(2, 32, 32), new(66, 18, 30)]
            : [new(31, 5), new(32, 6), new(33, 3), new(63, 6), new(64, 9), new(65, 2), new(129, 6), new(6, 65), new(3, 192),
                new(66, 66)];
        foreach (var (i, size) in sizes.Index())
        {
            CompareWithPlain(PeriodicCases.RandomPoint(random, geometry, size, 2 + i % 3), moves: 6);
            CompareWithPlain(new(Model.XY(geometry.ParamagnetAngles[0][^1] - 0.08).On(geometry), size), moves: 6);
        }
    }

    [Fact]
    public void The_periodic_kernel_makes_the_same_moves_as_the_square_one()
    {
        var point = new Point(Model.XY(0.56), new(150, 140));
        var square = KernelCases.Stirred(point, LatticeFactory.Best, "both");
        var periodic = Kernel.Periodic.CreateLattice(new(point), LatticeFactory.Best);
        var row = new uint[150];
        var random = RandomStream.Named("both");
        for (var y = 0; y < 140; y++)
        {
            square.ReadRow(y, row);
            periodic.WriteRow(y, row);
        }

        for (var move = 0; move < 200; move++)
        {
            var x = (int)random.NextBelow(150);
            var y = (int)random.NextBelow(140);
            var axis = square.Ring.NextAxis(ref random);
            Assert.Equal(square.Reflect(x, y, axis), periodic.Reflect(x, y, axis));
        }
        Assert.Equal(PeriodicCases.Bytes(square), PeriodicCases.Bytes(periodic));
    }

    [Theory]
    [MemberData(nameof(Lattices))]
    public void A_sweep_keeps_the_constraint_and_moves_every_site(string lattice)
    {
        var geometry = Geometry.Named(lattice);
        foreach (var point in from components in new[] { 2, 3, 4 }
                              from width in new[] { 2, 5, 17 }
                              let size = geometry.Dimensions == 3 ? new Torus(width, 3, 4) : new(width, 5)
                              select new Point(Model.Vector(components, 0.4).On(geometry), size))
        {
            var kernel = PeriodicCases.Stirred(point, LatticeFactory.Best);
            var random = RandomStream.Named("sweeps");
            var unmoved = Enumerable.Range(0, point.Sites).ToHashSet();
            for (var sweep = 0; sweep < 40 && unmoved.Count > 0; sweep++)
            {
                var before = new PlainGraph(kernel);
                kernel.Overrelax();
                var after = new PlainGraph(kernel);
                Assert.True(after.IsAllowed, $"{point}");
                unmoved.RemoveWhere(site => !before.Spins[site].SequenceEqual(after.Spins[site]));
                kernel.Reflect(point.Sites, ref random);
            }
            Assert.Empty(unmoved);
        }
    }

    [Theory]
    [InlineData(3, 1e-5)]
    [InlineData(4, 0.4)]
    public void Rounding_lets_no_length_drift_and_no_pair_leave_its_window(int components, double delta)
    {
        var lattice = PeriodicCases.Stirred(new(Model.Vector(components, delta), Torus.Square(3)), LatticeFactory.Best, 200_000);
        var plain = new PlainGraph(lattice);

        Assert.All(plain.Spins, spin => Assert.Equal(1, PlainGraph.Dot(spin, spin), 1e-15));
        Assert.True(plain.IsAllowed);
    }

    [Fact]
    public void A_barely_forbidden_pair_never_grows_worse()
    {
        var lattice = Kernel.Periodic.CreateLattice(new(new(Model.Vector(3, 0.25), Torus.Square(2))), LatticeFactory.Best);
        var angle = 0.25 * Math.PI + 1e-12;
        for (var site = 0; site < 4; site++)
            lattice.WriteStaggered(site % 2, site / 2, site == 0 ? [Math.Cos(angle), Math.Sin(angle), 0] : [1, 0, 0]);

        var random = RandomStream.Named("edge");
        for (var move = 0; move < 2000; move++)
        {
            Assert.InRange(lattice.Reflect(1, ref random), 1, 4);
            var plain = new PlainGraph(lattice);
            Assert.All(plain.Ends, bond =>
                Assert.True(PlainGraph.Dot(plain.Spins[bond.Site], plain.Spins[bond.Other]) > Math.Cos(angle) - 1e-14));
        }
    }

    [Fact]
    public void A_move_that_does_not_suit_the_lattice_is_refused()
    {
        var vectors = PeriodicCases.Stirred(new(Model.Vector(3, 0.4), Torus.Square(4)), LatticeFactory.Best);
        var angles = PeriodicCases.Stirred(new(Model.XY(0.4).On(Geometry.Kagome), Torus.Square(4)), LatticeFactory.Best);

        Assert.Throws<NotSupportedException>(() => vectors.Reflect(0, 0, 1u));
        Assert.Throws<NotSupportedException>(() => angles.Reflect(0, 0, [1.0, 0]));
        Assert.Throws<ArgumentException>(() => vectors.Reflect(0, 0, [0.0, 0, 0]));
        Assert.Throws<ArgumentException>(() => vectors.Reflect(0, 0, [1.0, 0]));
        Assert.Throws<ArgumentOutOfRangeException>(() => angles.Reflect(0, 12, 1u));
        Assert.Throws<ArgumentOutOfRangeException>(() => vectors.Reflect(4, 0, [1.0, 0, 0]));
    }

    private static void CompareWithPlain(Point point, int moves)
    {
        var lattices = KernelCases.Variants.Select(variant => PeriodicCases.Stirred(point, variant)).ToArray();
        var plain = new PlainGraph(lattices[0]);
        var ring = lattices[0].Ring;
        var random = RandomStream.Named("moves " + point.Key);
        Assert.True(plain.IsAllowed && lattices[0].IsAllowed(), $"{point} broke its constraint");

        for (var move = 0; move < moves; move++)
        {
            var site = (int)random.NextBelow((ulong)point.Sites);
            var axis = ring.NextAxis(ref random);
            var normal = point.Model.IsVector ? new double[point.Model.Components] : PlainGraph.NormalOf(ring, axis);
            if (point.Model.IsVector)
                UnitVectors.Draw(normal, ref random);
            var size = plain.Reflect(site, normal);
            var x = site % plain.Width;
            var y = site / plain.Width;
            foreach (var (i, lattice) in lattices.Index())
            {
                // The variants take turns between the pocket and the flood.
                lattice.ExpectClusters((move + i) % 3 == 0 ? 1 : 1_000_000);
                var found = point.Model.IsVector ? lattice.Reflect(x, y, normal) : lattice.Reflect(x, y, axis);
                Assert.True(found == size, $"{point}, {KernelCases.Variants[i]}, move {move}: {found} spins, not {size}");
            }
            Assert.True(plain.Matches(lattices[^1]), $"{point}, move {move}");
        }

        foreach (var lattice in lattices[1..])
        {
            Assert.True(PeriodicCases.Bytes(lattices[0]).AsSpan().SequenceEqual(PeriodicCases.Bytes(lattice)), $"{point}");
            Assert.Equal(lattices[0].Measure(), lattice.Measure());
        }
    }
}
