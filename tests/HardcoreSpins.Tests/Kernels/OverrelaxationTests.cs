namespace HardcoreSpins.Tests.Kernels;

public class OverrelaxationTests
{
    [Fact]
    public void Every_variant_of_the_sweep_matches_the_site_by_site_one_at_every_side()
    {
        foreach (var point in KernelCases.EverySide(seed: 3))
        {
            var lattices = KernelCases.Variants.Select(variant => KernelCases.Stirred(point, variant, point.Key)).ToArray();
            var plain = new PlainLattice(lattices[0]);

            plain.Overrelax();

            Assert.True(plain.IsAllowed, $"{point} broke its constraint");
            foreach (var (lattice, variant) in lattices.Zip(KernelCases.Variants))
            {
                lattice.Overrelax();
                Assert.True(plain.Matches(lattice), $"{point}, {variant}");
            }
        }
    }

    [Theory]
    [InlineData(4, 3, 3, 3)]
    [InlineData(5, 3, 3, 2)]
    [InlineData(5, 4, 2, 2)]
    [InlineData(6, 5, 2, 3)]
    [InlineData(3, 2, 4, 2)]
    public void A_sweep_permutes_the_allowed_configurations(int n, int pPrime, int width, int length)
    {
        var lattice = LatticeFactory.Create(new(Model.Clock(n, pPrime), new(width, length)), LatticeFactory.Best);
        var unit = lattice.Ring.Unit;
        HashSet<string> before = [], after = [];
        string Text() => string.Join(',', Enumerable.Range(0, width * length).Select(i => lattice[i % width, i / width]));

        for (var code = 0; code < Math.Pow(n, width * length); code++)
        {
            var row = new uint[width];
            var rest = code;
            for (var y = 0; y < length; y++)
            {
                for (var x = 0; x < width; x++, rest /= n)
                    row[x] = (uint)(unit * (rest % n) + (x + y) % unit);
                lattice.WriteRow(y, row);
            }
            if (!lattice.IsAllowed())
                continue;
            before.Add(Text());
            lattice.Overrelax();
            after.Add(Text());
        }

        Assert.True(before.Count > 4 * n);
        Assert.True(before.SetEquals(after));
    }
}
