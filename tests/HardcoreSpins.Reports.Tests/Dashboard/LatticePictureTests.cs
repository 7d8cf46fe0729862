using HardcoreSpins.Reports.Dashboard;

namespace HardcoreSpins.Reports.Tests;

public class LatticePictureTests
{
    [Theory]
    [InlineData("triangular")]
    [InlineData("honeycomb")]
    [InlineData("kagome")]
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
}
