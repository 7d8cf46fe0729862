using HardcoreSpins.Tests.Kernels;

namespace HardcoreSpins.Tests.Measurements;

/// <summary>The measurements that suit most lattices, on random cells, graphs, boundaries and masks.</summary>
public class AnyLatticeMeasurementTests
{
    private const int Cases = 96;

    // The tests share them, and none moves their spins.
    private static readonly Lazy<Lattice[]> Lattices = new(() =>
        [.. Enumerable.Range(0, Cases).Select(AnyLattice.RandomPoint).Where(point => point.Sites <= 2000).Select(Stirred)]);

    [Fact]
    public void The_correlation_is_the_mean_over_the_pairs_that_are_there()
    {
        var partial = 0;
        foreach (var lattice in Enumerable.Range(0, 2 * Cases).SelectMany(TakenWhole).Select(Stirred))
        {
            var point = lattice.Point;
            var means = new ArrayMeans(lattice.Measured(Measure.Correlation));
            int[] distances = [.. Enumerable.Range(1, point.Size.Length / 2)];
            partial += PartialCorrelation.IsNeeded(point) ? 1 : 0;

            // A step takes one plane of a box.
            Assert.Contains(Enumerable.Range(0, point.Size.Height), plane => distances.All(r =>
            {
                var expected = PlainCorrelation(lattice, plane, r);
                var found = CorrelationMeasurement.At(point, means, r);
                return double.IsNaN(expected) ? double.IsNaN(found) : Math.Abs(found - expected) < 1e-10;
            }));
        }
        Assert.InRange(partial, 30, 120);
    }

    [Fact]
    public void A_long_line_has_no_more_distances_than_the_longest_side()
    {
        var point = new Point(Model.XY(0.1).On(Geometry.Chain), Torus.Line(20_000));

        Assert.Equal(Torus.MaxSide / 2, Stirred(point).Measured(Measure.Correlation).Length);
    }

    [Fact]
    public void The_bond_columns_are_the_mean_and_the_variance_over_the_mirrors() => Assert.All(Lattices.Value, lattice =>
    {
        var point = lattice.Point;
        var bonds = lattice.Graph.BondCount;
        double[] counts = [.. MirrorsOfBonds(lattice).Select(normal => Occupied(lattice, normal).Count)];
        var occupation = Column(lattice, Measure.Bonds, "bond_occupation");
        var susceptibility = Column(lattice, Measure.Bonds, "chi_bond");

        Assert.Equal(counts.Average() / bonds, occupation.Value, 1e-12);
        if (point.Model.IsVector && point.Model.Geometry.IsDiluted)
        {
            Assert.Null(susceptibility);
            return;
        }

        // With two components the mean is known exactly.
        var mean = point.Model.IsVector ? counts.Average() : bonds * (1 - point.Model.DeltaOverPi);
        Assert.Equal(counts.Average(count => (count - mean) * (count - mean)) / point.Sites, susceptibility.Value, 1e-4);
    });

    [Fact]
    public void Percolation_finds_the_clusters_wrapping_and_hulls_of_a_plain_flood()
    {
        var random = new Random(3);
        var planes =
            from i in Enumerable.Range(0, 40)
            let geometry = PlaneCells.Random(random).WithDilution(i % 3 * 0.05, i % 2 * 0.1)
            select PlaneCells.PointOn(geometry, Model.XY(0.25 + 0.005 * i), random, mayBeOpen: true);
        List<(string Column, double? Value)> seen = [];
        foreach (var lattice in Lattices.Value.Concat(planes.Select(Stirred)))
        {
            var geometry = lattice.Sites.Geometry;
            var stream = RandomStream.Named("measure");
            var plain = new PlainClusters(lattice, [.. Occupied(lattice, DrawNormal(lattice, ref stream))]);
            var (sizes, wrapped) = plain.Flood();
            var allAxes = (Axes)((1 << geometry.Dimensions) - 1);
            var hasFaces = geometry.Dimensions == 2 && geometry.IsConnected
                && Geometry.OfCell("whole", geometry.CellVectors, geometry.Basis, geometry.Bonds).Faces.Count > 0;

            Check("largest_cluster", sizes.DefaultIfEmpty().Max());
            Check("cluster_moment", sizes.Sum(size => (double)size * size) / Math.Max(1, sizes.Sum()));
            Check("wrap_either", geometry.Open == allAxes ? null : Count(wrapped != Axes.None));
            Check("wrap_both", geometry.IsGraph || geometry.Open != Axes.None ? null : Count(wrapped == allAxes));
            Check("largest_hull", hasFaces ? plain.LongestHull() : null);

            void Check(string column, double? expected)
            {
                var found = Column(lattice, Measure.Percolation, column);
                Assert.True(found == expected, $"{lattice.Point}: {column} is {found}, and not {expected}");
                seen.Add((column, expected));
            }
        }

        (string, double?)[] outcomes =
        [
            ("wrap_either", 0), ("wrap_either", 1), ("wrap_either", null), ("wrap_both", 0), ("wrap_both", 1),
            ("wrap_both", null), ("largest_hull", null),
        ];
        Assert.All(outcomes, outcome => Assert.Contains(outcome, seen));
        Assert.True(seen.Count(one => one is ("largest_hull", > 20)) > 20);

        static int Count(bool happened) => happened ? 1 : 0;
    }

    [Fact]
    public void A_graph_of_two_or_three_sites_has_a_histogram_of_clusters_and_no_peak() => Assert.All([2, 3], sites =>
    {
        var path = Geometry.OfGraph("path", sites, [.. Enumerable.Range(1, sites - 1).Select(site => (site - 1, site))]);
        var point = new Point(Model.XY(0.5).On(path), path.FixedSize);
        var chain = new Chain(new(1, point, Schedule.For(point) with { BinSize = 100, Measure = Measure.Clusters }));
        var histogram = chain.RunBin().Means[chain.Layout[Measure.Clusters]];

        Assert.Equal(sites, histogram.Count(share => share > 0));
        Assert.Equal(double.NaN, new ClusterPeak(sites).Find(new ArrayMeans(histogram)).Size);
    });

    [Theory]
    [InlineData("correlation", "graph", "a graph has none")]
    [InlineData("vortices", "graph", "a graph has none")]
    [InlineData("vortices", "chain", "one dimension")]
    [InlineData("vortices", "diluted", "dilution leaves holes")]
    [InlineData("vortices", "crossing", "bonds cross")]
    [InlineData("vortices", "pieces", "falls into pieces")]
    [InlineData("vortices", "bcc", "three dimensions")]
    [InlineData("vortices", "frustrated", "no uniform state")]
    [InlineData("heights", "graph", "in the plane")]
    [InlineData("heights", "diluted", "dilution leaves holes")]
    [InlineData("heights", "crossing", "bonds cross")]
    [InlineData("heights", "open", "periodic boundaries")]
    [InlineData("gradients", "chain", "one dimension")]
    [InlineData("gradients", "diluted", "dilution leaves holes")]
    [InlineData("gradients", "open", "periodic boundaries")]
    [InlineData("gradients", "oblong", "depend on the direction")]
    [InlineData("gradients", "frustrated", "is frustrated")]
    public void A_measurement_without_a_meaning_is_refused_with_the_reason(string name, string lattice, string reason)
    {
        var geometry = lattice switch
        {
            "graph" => Geometry.RandomRegular(3),
            "diluted" => Geometry.Square.WithDilution(0, 0.1),
            "crossing" => Geometry.Square.WithShells(2),
            "pieces" => Geometry.OfCell("rows", Geometry.Square.CellVectors, Geometry.Square.Basis, [Geometry.Square.Bonds[0]]),
            "open" => Geometry.Square.WithOpen(Axes.X),
            "oblong" => PlaneCells.Enlarged(Geometry.Square, columns: 2, rows: 1),
            "frustrated" => Geometry.UnionJack,
            _ => Geometry.Named(lattice),
        };
        var model = lattice == "frustrated" ? Model.XY(0.8, Sense.Exclusion) : Model.XY(0.2);
        var point = new Point(model.On(geometry), geometry.TorusOf(6));
        var schedule = Schedule.For(point) with { Measure = MeasureNames.Named(name).Value };

        Assert.Contains(reason, Assert.Throws<ModelException>(() => BinLayout.For(point, schedule)).Message);
    }

    private static Lattice Stirred(Point point) =>
        AnyLattice.Stirred(Kernel.For(point), new(point, new Disorder(Seed: 1)), LatticeFactory.Best);

    /// <summary>A random model on a lattice so small that a step takes all pairs of a plane, if such a size suits it.</summary>
    private static Point[] TakenWhole(int seed)
    {
        var model = AnyLattice.RandomPoint(seed).Model;
        var length = 6 + seed % 5 * 6;
        Torus[] sizes = [null, Torus.Line(length), new(seed % 3 + 2, length), new(seed % 3 + 2, 6, 4)];
        try
        {
            return model.Geometry.IsGraph ? [] : [new(model, sizes[model.Geometry.Dimensions])];
        }
        catch (ModelException)
        {
            return [];
        }
    }

    private static double PlainCorrelation(Lattice lattice, int plane, int r)
    {
        var map = lattice.Sites;
        var model = lattice.Point.Model;
        var isLine = map.Geometry.Dimensions == 1;
        var isOpen = map.Geometry.Open.HasFlag(isLine ? Axes.X : Axes.Y);
        var products =
            from site in Enumerable.Range(0, lattice.Point.Sites)
            let start = (X: site % map.Width, Row: site / map.Width)
            let cell = map.CellOf(start.X, start.Row)
            let end = map.Step(start.X, start.Row, isLine ? new(cell.Basis, X: r) : new(cell.Basis, Y: r))
            where cell.Z == plane && (!isOpen || end.Row > start.Row)
            where lattice.Graph.IsPresent(site) && lattice.Graph.IsPresent(end.Row * map.Width + end.X)
            select PlainGraph.Dot(lattice.Spin(start.X, start.Row), lattice.Spin(end.X, end.Row)) / Ordered(start, end);
        return products.DefaultIfEmpty(double.NaN).Average();

        // Two or three sublattices point evenly round the circle. A frustrated model without a pattern has only one.
        double Ordered((int X, int Row) a, (int X, int Row) b) => model.Sense == Sense.Exclusion
            ? Math.Cos(Math.Tau * (map.ColourOf(a.X, a.Row) - map.ColourOf(b.X, b.Row)) / map.Geometry.Colouring.Colours)
            : 1;
    }

    /// <summary>From one step. Null if the point lacks the column.</summary>
    private static double? Column(Lattice lattice, Measure measure, string name) =>
        MeasurementList.ColumnNamed(name).FormulaAt(lattice.Point)?.Invoke(new ArrayMeans(lattice.Measured(measure)));

    private static double[] DrawNormal(Lattice lattice, ref RandomStream random)
    {
        if (!lattice.Point.Model.IsVector)
            return PlainGraph.NormalOf(lattice.Ring, lattice.Ring.NextAxis(ref random));
        var normal = new double[lattice.Point.Model.Components];
        UnitVectors.Draw(normal, ref random);
        return normal;
    }

    /// <summary>The three mirrors of a step: independent ones, or evenly spaced ones on the ring.</summary>
    private static double[][] MirrorsOfBonds(Lattice lattice)
    {
        var random = RandomStream.Named("measure");
        if (lattice.Point.Model.IsVector)
            return [DrawNormal(lattice, ref random), DrawNormal(lattice, ref random), DrawNormal(lattice, ref random)];
        var ring = lattice.Ring;
        var first = ring.NextAxis(ref random);
        var axes = Enumerable.Range(0, 3).Select(third => ring.Add(first, ring.Unit * (uint)((ulong)third * ring.States / 3)));
        return [.. axes.Select(axis => PlainGraph.NormalOf(ring, axis))];
    }

    private static List<(int Site, int Other)> Occupied(Lattice lattice, double[] normal)
    {
        var plain = new PlainGraph(lattice, lattice.Graph.Bonds());
        return
        [
            .. lattice.Graph.Bonds()
                .Where(bond => !plain.Allows(PlainGraph.Image(plain.Spins[bond.Site], normal), plain.Spins[bond.Other])),
        ];
    }
}
