using System.Xml.Linq;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Tests;

public class LatticeSceneTests
{
    private static readonly Geometry Bilayer = Geometry.OfCell(
        "bilayer", [new(1, 0), new(0, 1)], [new(0, 0), new(0, 0)],
        [new(0, new(1)), new(0, new(0, 1, 0)), new(0, new(0, 0, 1)), new(1, new(1, 1, 0)), new(1, new(1, 0, 1))]);

    private static readonly Geometry Ladder = Geometry.OfCell(
        "ladder", [new(2.5, 0)], [new(0, 0), new(0, 0)], [new(0, new(1)), new(0, new(0, 1)), new(1, new(1, 1))]);

    [Theory]
    [InlineData("chain", 2)]
    [InlineData("lieb", 4, 2, 2)]
    [InlineData("dice", 6, 3, 3)]
    [InlineData("union-jack", 8, 4)]
    [InlineData("bcc", 8, 8)]
    [InlineData("fcc", 12, 12, 12, 12)]
    [InlineData("diamond", 4, 4, 4, 4, 4, 4, 4, 4)]
    public void Each_numbered_site_is_drawn_with_all_its_bonds(string name, params int[] neighbours)
    {
        var scene = LatticeScene.Of(new(Geometry.Named(name), []));

        var numbered = scene.Sites.Where(site => site.Number is not null).OrderBy(site => site.Number);
        Assert.Equal(neighbours, numbered.Select(site => BondsAt(scene, site)));
    }

    [Fact]
    public void No_site_hides_another()
    {
        foreach (var geometry in Geometry.All.Append(Bilayer).Append(Ladder))
        {
            Spot[] spots = [.. LatticeScene.Of(new(geometry, [])).Sites.Select(site => site.Spot)];
            var nearest = spots.SelectMany((spot, index) => spots.Take(index).Select(other => (spot - other).Length)).Min();
            Assert.True(nearest > 0.2 * Spot.TypicalSpacing(spots), geometry.Name);
        }
    }

    [Fact]
    public void Bonds_leave_the_patch_only_along_periodic_axes()
    {
        var scene = LatticeScene.Of(new(Geometry.Square.WithOpen(Axes.Y), []));

        Spot[] ends = [.. scene.Bonds.SelectMany(bond => bond.Path)];
        Assert.Equal(scene.Sites.Max(site => site.Spot.Y), ends.Max(end => end.Y));
        Assert.Equal(0, ends.Min(end => end.Y));
        Assert.True(ends.Min(end => end.X) < 0);
        Assert.Equal([true, false], scene.OpenEnds.Select(end => end.All(corner => corner.Y < 0)));
    }

    [Fact]
    public void A_bond_bends_round_a_site_that_lies_in_its_way()
    {
        var scene = LatticeScene.Of(new(Geometry.Chain.WithShells(2), []));

        var whole = scene.Bonds.Where(bond => scene.Sites.Any(site => (site.Spot - bond.Path[^1]).Length < 1e-9)).ToArray();
        Assert.Equal([1, 2], whole.Select(Span).Distinct().Order());
        Assert.All(whole, bond => Assert.Equal(Span(bond) == 2, bond.Path.Any(spot => spot.Y > 0.1)));

        static int Span(SceneBond bond) => (int)Math.Round((bond.Path[^1] - bond.Path[0]).Length);
    }

    [Fact]
    public void A_diluted_lattice_shows_the_sample_that_its_first_replica_runs()
    {
        var lattice = With(Geometry.Square.WithOpen(Axes.X | Axes.Y).WithDilution(0.2, 0.2), side: 8);
        var point = lattice.Points[0];
        var graph = new Chain(new(lattice.Seed, point.Point, point.Schedule)).Lattice.Graph;

        var scene = LatticeScene.Of(lattice);

        Assert.Equal(
            Enumerable.Range(0, 64).Where(site => !graph.IsPresent(site)),
            scene.Sites.Where(site => site.IsMissing).Select(site => NumberAt(site.Spot)));
        Assert.Equal(
            graph.Bonds().Order(),
            scene.Bonds.Where(bond => bond.Role != BondRole.Missing)
                .Select(bond => (NumberAt(bond.Path[0]), NumberAt(bond.Path[^1]))).Order());
        Assert.Equal(2 * 8 * 7, scene.Bonds.Count);

        static int NumberAt(Spot spot) => (int)(8 * spot.Y + spot.X);
    }

    [Fact]
    public void A_grid_that_is_given_as_a_graph_is_unfolded_and_its_pieces_lie_apart()
    {
        var grid = SiteGraph.Of(new(Model.XY(0.5).On(Geometry.Square.WithOpen(Axes.X | Axes.Y)), Torus.Square(9)), default);
        var graph = Geometry.OfGraph("grid", sites: 85, [.. grid.Bonds(), (81, 82), (82, 83), (83, 81)]);

        var scene = LatticeScene.Of(With(graph, side: 85));

        Assert.All(scene.Bonds, bond => Assert.InRange((bond.Path[^1] - bond.Path[0]).Length, 0.9, 1.4));
        Assert.All(scene.Sites, site => Assert.Single(scene.Sites, other => (other.Spot - site.Spot).Length < 0.9));
        Assert.Equal(scene.Sites, LatticeScene.Of(With(graph, side: 85)).Sites);
    }

    [Fact]
    public void A_sheet_names_every_lattice_as_its_user_did_and_says_which_is_too_large()
    {
        const string Name = "<b>x_y^(2)</b> & 格子";
        SweepLattice[] lattices =
        [
            new(Ladder.WithName(Name), []), new(Geometry.Pyrochlore.WithOpen(Axes.Z), []),
            With(Geometry.RandomRegular(3), side: 20), With(Geometry.RandomRegular(4), side: 5000),
            With(Bilayer.WithDilution(0.9, 0), side: 2),
        ];

        var sheet = LatticeSheet.Of(lattices);

        var svg = XElement.Parse(SvgDrawing.Of(sheet, "", ""));
        string[] texts = [.. svg.Elements().Where(element => element.Name.LocalName == "text").Select(text => text.Value)];
        Assert.All(lattices, lattice => Assert.Contains(lattice.Geometry.Name, texts));
        Assert.Contains("With 5,000 sites and 10,000 bonds, this graph is too large to draw.", string.Join(' ', texts));
        Assert.All(sheet.Graphics.SelectMany(graphic => graphic.CoveringBoxes()), box =>
            Assert.True(box is { Left: >= 0, Top: >= 0 } && box.Right <= sheet.Width && box.Bottom <= sheet.Height));
        Assert.StartsWith("%PDF", System.Text.Encoding.Latin1.GetString(PdfDrawing.Of(sheet, Name, "")));
    }

    private static SweepLattice With(Geometry geometry, int side)
    {
        var point = new Point(Model.XY(0.5).On(geometry), geometry.TorusOf(side));
        return new(geometry, [new SweepPoint(point, Schedule.For(point), Bins: 1, Replicas: 2)], Seed: 5);
    }

    private static int BondsAt(LatticeScene scene, SceneSite site) =>
        scene.Bonds.Count(bond => bond.Path[0] == site.Spot || (bond.Path[^1] - site.Spot).Length < 1e-9);
}
