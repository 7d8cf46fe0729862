using HardcoreSpins.Tests.Kernels;

namespace HardcoreSpins.Tests.Measurements;

public class VortexFinderTests
{
    public static TheoryData<string> Lattices =>
        [.. Geometry.All.Where(geometry => geometry.Faces.Count > 0).Select(geometry => geometry.Name)];

    [Theory]
    [MemberData(nameof(Lattices))]
    public void Every_instruction_set_finds_each_vortex_with_its_charge_in_every_plane(string name)
    {
        var geometry = Geometry.Named(name);
        var seen = 0;
        foreach (var model in new[] { Model.XY(1), Model.XY(0.9), Model.Clock(9, 7), Model.Clock(1_000_001, 950_001) })
        {
            foreach (var width in new[] { 3, 16, 17, 64, 67 })
            {
                var size = geometry.Dimensions == 3 ? new Torus(width, 3, 4) : new Torus(width, 5);
                var lattice = Stirred(new(model.On(geometry), size));
                seen += Compare(lattice);
            }
        }
        Assert.True(seen > 100);
    }

    [Fact]
    public void Faces_may_span_several_cells_and_those_across_an_open_end_are_left_out()
    {
        var random = new Random(2);
        Model[] models = [Model.XY(1), Model.XY(0.8), Model.Clock(9, 7), Model.Clock(1_000_001, 950_001)];
        var planes = Enumerable.Range(0, 60)
            .Select(i => PlaneCells.PointOn(PlaneCells.Random(random), models[i % models.Length], random, mayBeOpen: true));
        var boxes = Enumerable.Range(1, 7)
            .Select(open => new Point(models[1].On(Geometry.Cubic.WithOpen((Axes)open)), new(5, 3, 4)));
        Point[] points = [.. planes, .. boxes];

        Assert.True(points.Sum(point => Compare(Stirred(point))) > 1000);
        Assert.Contains(points, point => point.Model.Geometry.Reach > 4);
    }

    [Fact]
    public void Vortices_beyond_the_most_to_list_are_still_counted()
    {
        var lattice = Stirred(new(Model.XY(1), Torus.Square(12)));
        var finder = new VortexFinder(lattice.Point, Geometry.Square.Faces, mostListed: 5);

        finder.SearchPlane(lattice, plane: 0, LatticeFactory.Best);

        Vortex[] all = [.. Windings(lattice, plane: 0).Where(face => face.Charge != 0)];
        Assert.Equal(all[..5], finder.Listed.ToArray());
        Assert.Equal(all.Length, finder.Count);
    }

    /// <summary>Holds the finder and the measurement against the definition, and returns the number of vortices.</summary>
    private static int Compare(Lattice lattice)
    {
        var point = lattice.Point;
        var vortices = 0;
        var faces = 0;
        for (var plane = 0; plane < point.Size.Height; plane++)
        {
            Vortex[] all = [.. Windings(lattice, plane)];
            var expected = Array.FindAll(all, face => face.Charge != 0);
            vortices += expected.Length;
            faces += all.Length;
            foreach (var instructions in KernelCases.Variants)
            {
                var finder = new VortexFinder(point, point.Model.Geometry.Faces, mostListed: int.MaxValue);
                finder.SearchPlane(lattice, plane, instructions);
                Assert.Equal(expected, finder.Listed.ToArray());
                Assert.Equal(expected.Length, finder.Count);
            }
        }
        var density = MeasurementList.ColumnNamed("vortex_density").FormulaAt(point);
        var means = new ArrayMeans(lattice.Measured(Measure.Vortices));
        Assert.Equal(faces == 0 ? null : (double)vortices / faces, density?.Invoke(means));
        return vortices;
    }

    private static Lattice Stirred(Point point)
    {
        var random = RandomStream.Named(point.Key);
        var lattice = Lattice.Create(point, Start.Ideal, ref random);
        lattice.Reflect(Math.Min(3 * point.Sites, 4000), ref random);
        return lattice;
    }

    /// <summary>Every face that the lattice has, with its charge by the definition.</summary>
    private static IEnumerable<Vortex> Windings(Lattice lattice, int plane)
    {
        var geometry = lattice.Sites.Geometry;
        return
            from y in Enumerable.Range(0, lattice.Size.Length)
            let row = (plane * lattice.Size.Length + y) * geometry.Basis.Count
            from face in Enumerable.Range(0, geometry.Faces.Count)
            from x in Enumerable.Range(0, lattice.Size.Width)
            where geometry.Faces[face].All(corner =>
                (CellAlgebra.AxesOf(lattice.Sites.Crossings(x, row, corner)) & geometry.Open) == Axes.None)
            let corners = geometry.Faces[face].Select(corner => lattice.Sites.Step(x, row, corner))
            let spins = corners.Select(site => lattice[site.X, site.Row]).ToArray()
            let sides = spins.Zip([.. spins[1..], spins[0]])
            let circulation = sides.Sum(side => (long)lattice.Ring.Difference(side.Second, side.First))
            select new Vortex(face, x, y, (int)(circulation / (long)lattice.Ring.Size));
    }
}
