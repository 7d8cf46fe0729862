using HardcoreSpins.Reports.Dashboard;

namespace HardcoreSpins.Reports.Tests;

public class LatticePictureTests
{
    [Theory]
    [InlineData("triangular")]
    [InlineData("honeycomb")]
    [InlineData("kagome")]
    [InlineData("dice")]
    public void The_picture_holds_every_site_and_the_vortices_that_the_measurement_counts(string lattice)
    {
        var (geometry, basis) = (Geometry.Named(lattice), Geometry.Named(lattice).Basis.Count);
        var point = new Point(Model.XY(0.85).On(geometry), new Torus(9, 7));
        var chain = new Chain(
            new(1, point, Schedule.For(point) with { Thermalization = 99, BinSize = 1, Measure = Measure.Vortices }));
        var density = chain.RunBin().Means[chain.Layout[Measure.Vortices]][0];

        var picture = LatticePicture.Of(chain.Lattice, chain.StepsDone);

        Assert.Equal(Math.Round(density * 63 * geometry.Faces.Count), picture.VortexCount);
        Assert.NotEmpty(picture.Vortices);
        Assert.Equal(0, picture.Vortices.Sum(vortex => vortex.Charge));
        Assert.Equal(point.Sites, picture.Hues.Length);
        Assert.Equal((byte)(256 * chain.Lattice.Direction(5, 4 * basis - 1)), picture.Hues[(4 * basis - 1) * 9 + 5]);
        Assert.Single(
            picture.Cell.Bonds.Select(ends => Math.Round(double.Hypot(ends[2] - ends[0], ends[3] - ends[1]), 9)).Distinct());
    }

    [Theory]
    [InlineData("square")]
    [InlineData("cubic")]
    public void A_vortex_of_the_first_plane_is_marked_with_its_turns_anticlockwise_in_the_picture(string name)
    {
        var geometry = Geometry.Named(name);
        var point = new Point(Model.XY(0.9).On(geometry), geometry.TorusOf(6));
        var random = RandomStream.Named(name);
        var lattice = Lattice.Create(point, Start.Ideal, ref random);
        lattice.Reflect(2000, ref random);

        // Rows go down, so anticlockwise is down, right, up and left.
        VortexMark[] expected =
        [
            .. from y in Enumerable.Range(0, 6)
               from x in Enumerable.Range(0, 6)
               let loop = new[] { At(x, y), At(x, y + 1), At(x + 1, y + 1), At(x + 1, y), At(x, y) }
               let circulation = loop.Zip(loop[1..]).Sum(side => (long)lattice.Ring.Difference(side.Second, side.First))
               where circulation != 0
               select new VortexMark(x, y, Math.Sign(circulation), Face: 0),
        ];

        Assert.NotEmpty(expected);
        Assert.Equal(expected, LatticePicture.Of(lattice, steps: 0).Vortices);

        uint At(int x, int y) => lattice[x % 6, y % 6];
    }

    [Fact]
    public void A_box_of_vector_spins_shows_its_first_plane_staggered()
    {
        var point = new Point(Model.Vector(3, 0.5, Sense.Exclusion).On(Geometry.Cubic), new Torus(4, 6, 8));
        var chain = new Chain(new(1, point, Schedule.For(point) with { Start = Start.Aligned }));

        var picture = LatticePicture.Of(chain.Lattice, 0);

        Assert.Equal(
            (4, 6, true, false, 2),
            (picture.Columns, picture.Rows, picture.IsSlice, picture.HasVortices, picture.Cell.Bonds.Length));
        Assert.Equal(new byte[24], picture.Hues);
        Assert.Equal(Enumerable.Repeat((byte)255, 24), picture.Lengths);
    }

    [Fact]
    public void A_sample_is_shown_with_just_the_sites_and_bonds_that_it_has()
    {
        var lattice = Started(Geometry.Square.WithOpen(Axes.X).WithDilution(0.2, 0.2), new Torus(7, 5));

        var picture = LatticePicture.Of(lattice, steps: 0);

        var drawn =
            from site in Enumerable.Range(0, 35)
            from bond in picture.Cell.Bonds.Index()
            where picture.PresentBonds![2 * site + bond.Index] == 1
            let other = (site / 7 + (int)bond.Item[3]) % 5 * 7 + site % 7 + (int)bond.Item[2]
            select (Math.Min(site, other), Math.Max(site, other));
        Assert.Equal(lattice.Graph.Bonds().Order(), drawn.Order());
        Assert.Equal(Enumerable.Range(0, 35).Select(lattice.Graph.IsPresent), picture.PresentSites!.Select(flag => flag == 1));
        Assert.False(picture.HasVortices);
    }

    [Fact]
    public void No_vortex_is_marked_beyond_an_open_end()
    {
        var picture = LatticePicture.Of(Started(Geometry.Square.WithOpen(Axes.X | Axes.Y), Torus.Square(12)), steps: 0);

        Assert.NotEmpty(picture.Vortices);
        Assert.DoesNotContain(picture.Vortices, vortex => vortex.X == 11 || vortex.Y == 11);
    }

    [Theory]
    [InlineData(30, "Ring", 30, 1)]
    [InlineData(1000, "List", 32, 1)]
    [InlineData(300_000, "List", 388, 2)]
    public void A_chain_is_a_ring_until_it_is_too_long(int length, string arrangement, int columns, int stride)
    {
        var lattice = Started(Geometry.Chain, Torus.Line(length));

        var picture = LatticePicture.Of(lattice, steps: 0);

        Assert.Equal((arrangement, columns, stride), ($"{picture.Arrangement}", picture.Columns, picture.Stride));
        Assert.Equal(length / stride, picture.PresentSites?.Count(flag => flag == 1) ?? picture.Hues.Length);
        Assert.Equal((byte)(256 * lattice.Direction(0, 17 * stride)), picture.Hues[17]);
    }

    [Fact]
    public void A_cell_is_turned_and_scaled_until_its_first_edge_is_level_and_keeps_its_handedness()
    {
        var geometry = Geometry.OfCell(
            "turned", [new(0, 4), new(2, 1)], [new(0, 0)], [new(0, new(0, 1, 0)), new(0, new(0, 0, 1))]);

        Assert.Equal([[1, 0], [0.25, -0.5]], CellPicture.Of(geometry).Vectors);
    }

    private static Lattice Started(Geometry geometry, Torus size)
    {
        var point = new Point(Model.XY(0.9).On(geometry), size);
        var lattice = new Chain(new(1, point, Schedule.For(point))).Lattice;
        var random = RandomStream.Named("moves");
        lattice.Reflect(200, ref random);
        return lattice;
    }
}
