using HardcoreSpins.Tests.Kernels;
using static HardcoreSpins.PercolationMeasurement;

namespace HardcoreSpins.Tests.Measurements;

public class PercolationTests
{
    [Theory]
    [MemberData(nameof(PeriodicCases.Lattices), MemberType = typeof(PeriodicCases))]
    public void The_clusters_are_those_that_moves_about_the_same_mirror_reflect(string name)
    {
        foreach (var point in PeriodicCases.Small(name, seed: 12, repeats: 4).Where(point => point.Sites <= 250))
        {
            var lattice = PeriodicCases.Stirred(point, LatticeFactory.Best);
            var (measured, random) = (lattice.Measured(Measure.Percolation), RandomStream.Named("measure"));
            var normal = new double[point.Model.Components];
            if (point.Model.IsVector)
                UnitVectors.Draw(normal, ref random);
            var axis = lattice.Ring.NextAxis(ref random);

            // A second move undoes the first.
            int[] sizes = [.. Enumerable.Range(0, point.Sites).Select(site => Math.Min(Move(site), Move(site)))];
            Assert.Equal(sizes.Max(), measured[LargestCluster]);
            Assert.Equal(sizes.Average(), measured[ClusterMoment], 1e-9);

            int Move(int site) => Math.DivRem(site, point.Size.Width) is var (row, x) && point.Model.IsVector
                ? lattice.Reflect(x, row, normal)
                : lattice.Reflect(x, row, axis);
        }
    }

    [Fact]
    public void The_tuned_kernel_gives_what_the_general_one_does() => Configurations.ForAll(lattice =>
    {
        var general = Kernel.Periodic.CreateLattice(new(lattice.Point), InstructionSet.Portable);
        for (var y = 0; y < lattice.Size.Length; y++)
            general.WriteRow(y, [.. Enumerable.Range(0, lattice.Size.Width).Select(x => lattice[x, y])]);
        Assert.Equal(general.Measured(Measure.Percolation), lattice.Measured(Measure.Percolation));
    });

    [Theory]
    [InlineData("square")]
    [InlineData("triangular")]
    [InlineData("honeycomb")]
    [InlineData("kagome")]
    public void A_hull_counts_the_corners_round_a_site_a_bond_and_a_face(string name)
    {
        var geometry = Geometry.Named(name);
        double Hull(Func<BondRow, int, bool> isOccupied) => Surveyor(PointOn(geometry, 5))(isOccupied)[LargestHull];

        Assert.Equal(geometry.Neighbours, Hull((_, _) => false));
        Assert.Equal(2 * geometry.Neighbours, Hull((row, x) => (row.Bond, row.Row, x) == (geometry.Bonds[0], 0, 4)));
        Assert.Equal(geometry.LongestFace, Hull((_, _) => true));
    }

    [Fact]
    public void In_a_box_wrapping_both_means_round_all_three_sides()
    {
        (double, double) Wraps(int sides, Func<BondRow, int, bool> isKept)
        {
            var bonds = Geometry.Cubic.Bonds.TakeLast(sides);
            var sums = Surveyor(PointOn(Geometry.Cubic, 4))((row, x) => bonds.Contains(row.Bond) && isKept(row, x));
            return (sums[WrapEither], sums[WrapBoth]);
        }

        Assert.Equal([(1, 0), (1, 0), (1, 1)], Enumerable.Range(1, 3).Select(sides => Wraps(sides, (_, _) => true)));
        Assert.Equal((0, 0), Wraps(3, (row, x) => x != 1 && row.Row % 4 != 1 && row.Row / 4 != 1));
    }

    // Pinson's probabilities, which depend on the shape of the torus alone.
    [Theory]
    [InlineData("square", 0.690474, 0.351643)]
    [InlineData("triangular", 0.683947, null)]
    public void Independent_bonds_at_the_threshold_have_plain_percolations_exponents_and_wrapping(
        string name, double either, double? both)
    {
        var geometry = Geometry.Named(name);
        var threshold = geometry.IsSlanted ? 2 * Math.Sin(Math.PI / 18) : 0.5;
        var (small, large) = (Independent(geometry, 24, threshold, 20_000), Independent(geometry, 96, threshold, 2000));

        AssertNear("wrap_either", either, Mean(small, WrapEither), precision: 0.004);
        if (both is { } exact)
            AssertNear("wrap_both", exact, Mean(small, WrapBoth), precision: 0.004);
        AssertNear("largest_cluster", 91.0 / 48, Slope(LargestCluster), precision: 0.006);
        AssertNear("cluster_moment", 43.0 / 24, Slope(ClusterMoment), precision: 0.01);
        AssertNear("largest_hull", 7.0 / 4, Slope(LargestHull), precision: 0.008);

        (double, double) Slope(int slot)
        {
            var (a, b) = (Mean(small, slot), Mean(large, slot));
            return (Math.Log(b.Value / a.Value) / Math.Log(4), double.Hypot(a.Error / a.Value, b.Error / b.Value) / Math.Log(4));
        }
    }

    private static Point PointOn(Geometry geometry, int side) => new(Model.XY(0.5).On(geometry), geometry.TorusOf(side));

    /// <summary>Takes which bonds are occupied, and gives the measurement's slots.</summary>
    private static Func<Func<BondRow, int, bool>, double[]> Surveyor(Point point)
    {
        var measurement = new PercolationMeasurement(point);
        var survey = new RowSurvey(point);
        var bonds = survey.Bonds;
        return isOccupied =>
        {
            for (var row = 0; row < bonds.Rows.Length; row++)
            {
                var words = bonds[row];
                words.Clear();
                for (var x = 0; x < bonds.Sites.Width; x++)
                    words[x / 64] |= (isOccupied(bonds.Rows[row], x) ? 1UL : 0) << x;
            }
            var sums = new double[LargestHull + 1];
            measurement.Survey(survey, sums);
            return sums;
        };
    }

    private static double[][] Independent(Geometry geometry, int side, double probability, int samples)
    {
        var survey = Surveyor(PointOn(geometry, side));
        var random = RandomStream.Named($"bonds {side}");
        return [.. Enumerable.Range(0, samples).Select(_ => survey((_, _) => random.NextDouble() < probability))];
    }

    private static (double Value, double Error) Mean(double[][] samples, int slot)
    {
        var mean = samples.Average(sample => sample[slot]);
        return (mean, Math.Sqrt(samples.Average(sample => Math.Pow(sample[slot] - mean, 2)) / (samples.Length - 1)));
    }

    private static void AssertNear(string what, double exact, (double Value, double Error) found, double precision)
    {
        var report = $"{what}: {found.Value:F4} ± {found.Error:F4} against {exact:F4}";
        TestContext.Current.TestOutputHelper?.WriteLine(report);
        Assert.True(found.Error <= precision && Math.Abs(found.Value - exact) <= 4 * found.Error, report);
    }
}
