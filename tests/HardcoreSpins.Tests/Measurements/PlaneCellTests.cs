using System.Numerics;
using HardcoreSpins.Tests.Kernels;

namespace HardcoreSpins.Tests.Measurements;

/// <summary>Heights and gradients in cells of a user's own.</summary>
public class PlaneCellTests
{
    [Fact]
    public void The_heights_are_the_angles_added_up_along_any_bonds_and_their_slots_follow_from_them()
    {
        var random = new Random(5);
        var wound = 0;
        for (var i = 0; i < 40; i++)
        {
            var geometry = i % 4 == 0 ? new Redrawing(Geometry.Dice, (1, 0, 0, 1), random).Geometry : PlaneCells.Random(random);
            var model = i % 2 == 0 ? Model.XY(1.99 / geometry.LongestFace) : Model.Clock(3 * geometry.LongestFace, 5);
            var point = i % 3 == 0
                ? new Point(model.On(geometry), Torus.Square(18))
                : PlaneCells.PointOn(geometry, model, random, mayBeOpen: false);
            var lattice = Wound(point, random);
            var size = lattice.Size;
            var plain = PlainHeights(lattice);
            var windings =
                (X: Math.Round(plain[size.Width, 0] - plain[0, 0]), Y: Math.Round(plain[0, size.Length] - plain[0, 0]));
            var field = new HeightField(lattice);
            var slots = new HeightSlots(lattice.Point);
            var measured = lattice.Measured(Measure.Heights);
            wound += windings == (0, 0) ? 0 : 1;

            Assert.Equal(windings, (field.WindingX, field.WindingY));
            Assert.Equal([windings.X * windings.X, windings.Y * windings.Y], measured[..2]);
            Assert.All(lattice.Sites(), cell =>
                Assert.Equal(plain[cell.X, cell.Y], field[cell.X, cell.Y] / HeightField.Turn(model), 1e-9));
            if (slots.HasThreeDirections)
            {
                AssertPowers(slots.SlopePower, (0, 1));
                AssertPowers(slots.SlopePowerAlongX, (1, 0));
                AssertPowers(slots.SlopePowerDiagonal, slots.DiagonalWave);
            }
            else
                AssertPowers(slots.SlopePower, size.IsSquare ? [(0, 1), (1, 0)] : [(0, 1)]);
            if (size.Width <= 4)
                Assert.All(measured[slots.Correlation], (found, index) => Assert.Equal(MeanSquare(index + 1), found, 1e-9));

            double Flat(int x, int y) => plain[x, y] - x * windings.X / size.Width - y * windings.Y / size.Length;

            double MeanSquare(int r) =>
                lattice.Sites().Average(cell => Math.Pow(Flat(cell.X, (cell.Y + r) % size.Length) - Flat(cell.X, cell.Y), 2));

            void AssertPowers(Range series, params (int X, int Y)[] waves) => Assert.All(measured[series], (found, index) =>
            {
                var k = Math.Tau * (index + 1) / size.Length;
                var transforms = waves.Select(wave => lattice.Sites()
                    .Select(cell => Complex.FromPolarCoordinates(Flat(cell.X, cell.Y), k * (wave.X * cell.X + wave.Y * cell.Y)))
                    .Aggregate(Complex.Add));
                Assert.Equal(transforms.Average(h => Math.Pow(2 * Math.Sin(k / 2) * h.Magnitude, 2)) / size.Sites, found, 1e-9);
            });
        }
        Assert.InRange(wound, 10, 40);
    }

    [Fact]
    public void Unequal_sides_give_no_stiffness_where_it_may_depend_on_the_direction()
    {
        var oblong = PlaneCells.Enlarged(Geometry.Square, columns: 2, rows: 1);
        bool HasEta(Geometry geometry, Torus size) =>
            MeasurementList.ColumnNamed("eta_height").FormulaAt(new(Model.XY(0.2).On(geometry), size)) is not null;

        Assert.False(HasEta(oblong, new(8, 16)));
        Assert.True(HasEta(oblong, new(8, 8)));
        Assert.True(HasEta(Geometry.Dice, new(8, 16)));
    }

    // The shear turns a cell of 60° into one of 120°.
    [Theory]
    [InlineData("square", 0, 0.56)]
    [InlineData("triangular", 0, 0.7)]
    [InlineData("triangular", 1, 0.7)]
    [InlineData("honeycomb", 1, 0.45)]
    [InlineData("kagome", 1, 0.52)]
    [InlineData("dice", 1, 0.56)]
    [InlineData("lieb", 0, 0.36)]
    [InlineData("union-jack", 0, 0.69)]
    public void The_gradients_do_not_depend_on_how_the_cell_is_drawn(string name, int shear, double delta)
    {
        var random = new Random(11);
        var point = new Point(Model.XY(delta).On(Geometry.Named(name)), Torus.Square(11));
        var stream = RandomStream.Named(name);
        var lattice = Lattice.Create(point, Start.Ideal, ref stream);
        var waves = new GradientSlots(point).Waves;
        var largestCross = 0.0;
        for (var trial = 0; trial < 10; trial++)
        {
            StirUntilOneSmallPair(lattice, ref stream);
            var redrawing = new Redrawing(point.Model.Geometry, trial % 2 == 0 ? (1, shear, 0, 1) : (0, 1, 1, shear), random);
            var copy = redrawing.Copy(lattice);
            var expected = lattice.Measured(Measure.Gradients);
            var found = copy.Measured(Measure.Gradients);
            largestCross = Math.Max(largestCross, Math.Abs(expected[2 * waves]));

            Assert.All(found, (value, slot) => Assert.Equal(expected[slot], value, 1e-5));
            Assert.Equal(new GradientSlots(point).WaveNumber(1), new GradientSlots(copy.Point).WaveNumber(1));
            Assert.All(KernelCases.Variants, instructions =>
            {
                var sums = new double[found.Length];
                new GradientMeasurement(copy.Point, instructions).Add(copy, ref stream, sums);
                Assert.Equal(found, sums);
            });
        }
        Assert.True(largestCross > 0.01);
    }

    [Fact]
    public void The_vortices_of_the_union_jack_lattice_sit_halfway_up_its_triangles()
    {
        var drawing = BalancedDrawing.Of(Geometry.UnionJack);
        var places = drawing.Faces.Select(face => (Math.Round(face.X, 9), Math.Round(face.Y, 9)));

        Assert.Equal([(0.25, 0.5), (0.5, 0.25), (0.5, 0.75), (0.75, 0.5)], places.Order());
    }

    // If two partners of a vortex, or two copies of one, are equally near, then the order of the cells chooses between them. That
    // changes the cross spectrum.
    private static void StirUntilOneSmallPair(Lattice lattice, ref RandomStream random)
    {
        var geometry = lattice.Sites.Geometry;
        var finder = new VortexFinder(lattice.Point, geometry.Faces, mostListed: int.MaxValue);
        var pairing = new VortexPairing(lattice.Point, BalancedDrawing.Of(geometry).Faces);
        for (var round = 0; round < 10_000; round++)
        {
            lattice.Reflect(10, ref random);
            lattice.Overrelax();
            finder.Clear();
            finder.SearchPlane(lattice, plane: 0, LatticeFactory.Best);
            if (pairing.Pair(finder.Listed) is [var pair] && Math.Abs(pair.U) + Math.Abs(pair.V) < 5)
                return;
        }
        Assert.Fail($"{lattice.Point} showed no lone pair of vortices");
    }

    /// <summary>Noise on top of the steepest of some uniform twists round the torus that keeps the constraint.</summary>
    private static Lattice Wound(Point point, Random random)
    {
        var lattice = LatticeFactory.Create(point, LatticeFactory.Best);
        var places = BalancedDrawing.Of(point.Model.Geometry).Sites;
        (int X, int Y)[] twists = [(2, -1), (-1, 0), (0, 1), (0, 0)];
        foreach (var twist in twists)
        {
            for (var row = 0; row < lattice.Sites.Rows; row++)
                lattice.WriteRow(row, [.. Enumerable.Range(0, point.Size.Width).Select(x => Twisted(x, row, twist))]);
            if (lattice.IsAllowed())
                break;
        }
        Assert.True(lattice.IsAllowed());
        return lattice;

        uint Twisted(int x, int row, (int X, int Y) twist)
        {
            var place = CellAlgebra.PlaceOf(places, lattice.Sites.CellOf(x, row));
            var turns = twist.X * place.X / point.Size.Width + twist.Y * place.Y / point.Size.Length;
            var noise = 0.3 * lattice.Ring.HalfWindow * random.NextDouble() + 0.5;
            return (uint)((ulong)((turns + 100) * lattice.Ring.Size + noise) % lattice.Ring.Size);
        }
    }

    /// <summary>The first sites' heights in turns, up to the next copy of the torus, by a flood of the endless lattice.</summary>
    private static double[,] PlainHeights(Lattice lattice)
    {
        var neighbours = CellAlgebra.NeighboursOfEach(lattice.Sites.Geometry.Bonds, lattice.Sites.Geometry.Basis.Count);
        var heights = new double[lattice.Size.Width + 1, lattice.Size.Length + 1];
        var left = heights.Length;
        Dictionary<SiteOffset, double> reached = new() { [default] = Turns(default) };
        PriorityQueue<SiteOffset, int> waiting = new([(default, 0)]);
        while (left > 0)
        {
            var site = waiting.Dequeue();
            if (site.Basis == 0 && Outside(site) == 0)
            {
                heights[site.X, site.Y] = reached[site];
                left--;
            }
            foreach (var other in neighbours[site.Basis].Select(offset => CellAlgebra.Step(site, offset)))
            {
                if (reached.TryAdd(other, reached[site] + Math.IEEERemainder(Turns(other) - Turns(site), 1)))
                    waiting.Enqueue(other, Outside(other));
            }
        }
        return heights;

        int Outside(SiteOffset site) => Math.Abs(site.X - Math.Clamp(site.X, 0, lattice.Size.Width))
            + Math.Abs(site.Y - Math.Clamp(site.Y, 0, lattice.Size.Length));

        double Turns(SiteOffset site)
        {
            var (x, row) = lattice.Sites.Step(0, 0, site);
            return lattice.Direction(x, row);
        }
    }
}
