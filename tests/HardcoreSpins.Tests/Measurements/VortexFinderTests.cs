using HardcoreSpins.Tests.Kernels;

namespace HardcoreSpins.Tests.Measurements;

public class VortexFinderTests
{
    public static TheoryData<string> Lattices => [.. Geometry.All.Select(geometry => geometry.Name)];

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
                for (var plane = 0; plane < size.Height; plane++)
                {
                    Vortex[] expected = [.. ByDefinition(lattice, plane)];
                    seen += expected.Length;
                    foreach (var instructions in KernelCases.Variants)
                    {
                        var finder = new VortexFinder(lattice.Point, geometry.Faces, mostListed: int.MaxValue);
                        finder.SearchPlane(lattice, plane, instructions);
                        Assert.Equal(expected, finder.Listed.ToArray());
                        Assert.Equal(expected.Length, finder.Count);
                    }
                }
            }
        }
        Assert.True(seen > 100);
    }

    [Fact]
    public void Vortices_beyond_the_most_to_list_are_still_counted()
    {
        var lattice = Stirred(new(Model.XY(1), Torus.Square(12)));
        var finder = new VortexFinder(lattice.Point, Geometry.Square.Faces, mostListed: 5);

        finder.SearchPlane(lattice, plane: 0, LatticeFactory.Best);

        Vortex[] all = [.. ByDefinition(lattice, plane: 0)];
        Assert.Equal(all[..5], finder.Listed.ToArray());
        Assert.Equal(all.Length, finder.Count);
    }

    private static Lattice Stirred(Point point)
    {
        var random = RandomStream.Named(point.Key);
        var lattice = Lattice.Create(point, Start.Ideal, ref random);
        lattice.Reflect(3 * point.Sites, ref random);
        return lattice;
    }

    private static IEnumerable<Vortex> ByDefinition(Lattice lattice, int plane)
    {
        var geometry = lattice.Sites.Geometry;
        return
            from y in Enumerable.Range(0, lattice.Size.Length)
            let row = (plane * lattice.Size.Length + y) * geometry.Basis.Count
            from face in Enumerable.Range(0, geometry.Faces.Count)
            from x in Enumerable.Range(0, lattice.Size.Width)
            let corners = geometry.Faces[face].Select(corner => lattice.Sites.Step(x, row, corner))
            let spins = corners.Select(site => lattice[site.X, site.Row]).ToArray()
            let sides = spins.Zip([.. spins[1..], spins[0]])
            let circulation = sides.Sum(side => (long)lattice.Ring.Difference(side.Second, side.First))
            where circulation != 0
            select new Vortex(face, x, y, (int)(circulation / (long)lattice.Ring.Size));
    }
}
