using System.Xml.Linq;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli.Tests;

public class DescribeLatticeTests
{
    [Fact]
    public async Task Every_lattice_of_a_sweep_is_described_and_drawn()
    {
        using var workspace = new Workspace("""
            models = [
              { delta = 0.5pi, lattice = [dice, fcc], sizes = [4] }
              { delta = 0.5pi, lattice { name = "<pair>", edges = [[0, 1], [2, 3]] } }
              { delta = 0.5pi, lattice { random-regular = 3 }, sizes = [2000], replicas = 16 }
            ]
            """);

        var finished =
            (await workspace.CommandAsync("describe", "scan.conf", "--set", "seed=9", "--figure", "all.svg")).Expect(0);

        Assert.All(
            ["seed 9", "Neighbours    6, 3, 3", "Neighbours    12 a site", "Lattice       <pair>", "falls apart into 2 pieces"],
            part => Assert.Contains(part, finished.Output));
        Assert.Contains("random-regular-3 has no picture", finished.Errors);
        var texts = XElement.Load(workspace.PathOf("all.svg")).Elements().Select(element => element.Value).ToHashSet();
        Assert.Superset(new HashSet<string> { "dice", "fcc", "<pair>", "random-regular-3" }, texts);
    }

    [Theory]
    [InlineData("scan.conf --delta 0.5pi", "not both")]
    [InlineData("--lattice dice --figure dice.png", "must end in .svg or .pdf")]
    [InlineData("--lattice dice --set seed=2", "none is given")]
    public async Task Arguments_that_do_not_go_together_are_refused(string arguments, string reason)
    {
        using var workspace = new Workspace("sizes = [4], models = [{ delta = 0.5pi }]");

        Assert.Contains(reason, (await workspace.CommandAsync(["describe", .. arguments.Split(' ')])).Expect(2).Errors);
    }

    [Theory]
    [InlineData("lieb", "Bipartite", "yes, with sublattices of 1 and 2 sites a cell")]
    [InlineData("lieb", "Faces", "1 of 8 bonds in each cell")]
    [InlineData("lieb", "Vortices", "allowed (Δ > π/4)")]
    [InlineData("union-jack", "Bipartite", "no")]
    [InlineData("union-jack", "Vortices", "forbidden (Δ ≤ 2π/3), so there is a height field")]
    [InlineData("dice", "Shape", "equal sides make a torus with an angle of 60°")]
    [InlineData("diamond", "Vortices", "not counted")]
    [InlineData("diamond", "Expected", "ordered below")]
    [InlineData("chain", "Expected", "paramagnetic at every angle")]
    [InlineData("{ base = square, shells = 2 }", "Faces", "none to count vortices on: its bonds cross")]
    [InlineData("{ base = square, open = [x] }", "Boundaries", "open along x, periodic along y")]
    [InlineData("{ base = square, open = [x, y] }", "Shape", "no side is periodic")]
    [InlineData("{ base = dice, open = [x, y] }", "Connected", "no: at size 8 the open ends cut it into 2 pieces")]
    [InlineData("{ base = square, bond-dilution = 0.6 }", "Expected", "paramagnetic if dilution leaves no piece")]
    [InlineData("{ random-regular = 3 }", "Expected", "ordered below Δc = 0.6034π")]
    [InlineData("{ random-regular = 2 }", "Expected", "paramagnetic at every angle")]
    [InlineData("{ name = rows, cell = [[1, 0], [0, 2]], sites = [[0, 0]] }", "Connected", "no")]
    [InlineData("{ name = rows, cell = [[1, 0], [0, 2]], sites = [[0, 0]] }", "Expected", "not known")]
    public void What_is_said_holds_on_that_lattice(string lattice, string label, string start)
    {
        var sweep = SweepFile.Parse($"sizes = [8], lattice = {lattice}, models = [{{ delta = 0.5pi }}]");

        Assert.StartsWith(start, SweepDescription.Of(sweep).Single(line => line.Label.Trim() == label).Text);
    }

    [Fact]
    public void Each_kernel_is_named_with_the_spins_that_it_runs()
    {
        var sweep = SweepFile.Parse("sizes = [8], models = [{ delta = 0.5pi, components = [2, 3] }]");

        Assert.Contains(("Kernel", "square for XY spins; periodic for vector spins"), SweepDescription.Of(sweep));
    }

    [Fact]
    public void Heights_are_promised_only_in_the_plane_and_the_120_degree_state_only_where_it_exists()
    {
        Assert.Equal("forbidden (Δ ≤ π/2)", ModelDescription.Vortices(Model.XY(0.4).On(Geometry.Cubic)));
        Assert.Equal(
            [Geometry.Triangular, Geometry.Kagome],
            Geometry.All.Where(
                lattice => ModelDescription.Vortices(Model.XY(0.8, Sense.Exclusion).On(lattice)).Contains("120°")));
    }

    [Fact]
    public void On_every_named_lattice_the_line_for_a_sweep_file_reads_back_as_the_model() => Assert.All(
        Geometry.All.Select(Model.Clock(7, 6).On),
        model => Assert.Equal(
            model,
            SweepFile.Parse($"sizes = 6, models = {ModelDescription.Of(model).ToDictionary()["Sweep file"]}")
                .Points[0].Point.Model));
}
