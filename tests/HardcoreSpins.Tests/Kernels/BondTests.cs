namespace HardcoreSpins.Tests.Kernels;

public class BondTests
{
    [Fact]
    public void Both_kernels_decide_and_count_the_bonds_of_the_square_lattice_as_the_ring_defines_them()
    {
        var random = new Random(41);
        int[] widths = [.. Enumerable.Range(2, 70), 127, 128, 129, 255, 256, 257, 300, Torus.MaxSide];
        foreach (var width in widths)
        {
            var point = KernelCases.RandomPoint(random, width, random.Next(2, 6));
            foreach (var variant in KernelCases.Variants)
            {
                AssertBondsAreTheRings(KernelCases.Stirred(point, variant, "bonds"));
                AssertBondsAreTheRings(PeriodicCases.Stirred(point, variant));
            }
        }
    }

    [Fact]
    public void Bonds_that_were_laid_out_for_another_lattice_are_refused()
    {
        var point = new Point(Model.XY(0.5), Torus.Square(8));
        var tooFew = new OccupiedBonds(new(Model.XY(0.5), Torus.Square(4)));
        var random = RandomStream.Named("refusal");
        foreach (var kernel in new Kernel[] { Kernel.Square, Kernel.Periodic })
        {
            var lattice = kernel.CreateLattice(new(point), LatticeFactory.Best);
            Assert.Throws<ArgumentException>(() => lattice.DecideBonds(tooFew, ref random));
        }
    }

    private static void AssertBondsAreTheRings(Lattice lattice)
    {
        var bonds = new OccupiedBonds(lattice.Point);
        var forAxis = RandomStream.Named("mirror");
        var forDeciding = forAxis;
        var forCounting = forAxis;
        var axis = lattice.Ring.NextAxis(ref forAxis);
        lattice.DecideBonds(bonds, ref forDeciding);

        var occupied = 0;
        foreach (var (index, row) in bonds.Rows.Index())
        {
            var expected = new ulong[bonds.WordsPerRow];
            for (var x = 0; x < lattice.Size.Width; x++)
            {
                var other = lattice.Sites.Step(x, row.Row, row.Bond.To);
                if (!lattice.Ring.IsBond(axis, lattice[x, row.Row], lattice[other.X, other.Row]))
                    continue;
                expected[x / 64] |= 1UL << x;
                occupied++;
            }
            Assert.Equal(expected, bonds[index].ToArray());
        }
        Assert.Equal(occupied, lattice.CountBonds(ref forCounting));
    }
}
