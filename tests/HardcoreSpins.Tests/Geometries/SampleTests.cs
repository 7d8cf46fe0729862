namespace HardcoreSpins.Tests.Geometries;

public class SampleTests
{
    [Fact]
    public void A_sample_depends_on_the_seed_and_the_replica_but_not_on_the_spins()
    {
        foreach (var geometry in new[] { Geometry.Dice.WithDilution(0.1, 0.1), Geometry.RandomRegular(3).WithDilution(0.1, 0) })
        {
            var first = BondsOf(Model.XY(0.5), seed: 1, replica: 0);

            Assert.Equal(first, BondsOf(Model.Vector(3, 0.9, Sense.Exclusion), seed: 1, replica: 0));
            Assert.NotEqual(first, BondsOf(Model.XY(0.5), seed: 1, replica: 1));
            Assert.NotEqual(first, BondsOf(Model.XY(0.5), seed: 2, replica: 0));

            (int, int)[] BondsOf(Model model, long seed, int replica)
            {
                var point = new Point(model.On(geometry), geometry.TorusOf(20));
                var spec = new ChainSpec(seed, point, Schedule.For(point), replica);
                Assert.Equal(SiteGraph.Of(point, spec.Disorder).Bonds(), new Chain(spec).Lattice.Graph.Bonds());
                return [.. SiteGraph.Of(point, spec.Disorder).Bonds()];
            }
        }
    }

    [Fact]
    public void Sites_and_bonds_are_missing_as_often_as_their_chances_say()
    {
        foreach (var (whole, size, bonds) in new[] { (Geometry.Square, Torus.Square(200), 80_000),
            (Geometry.RandomRegular(2), Torus.Line(9000), 9000) })
        {
            var point = new Point(Model.XY(0.5).On(whole), size);
            var lackingSites = SiteGraph.Of(new(point.Model.On(whole.WithDilution(0.2, 0)), size), default);
            var lackingBonds = SiteGraph.Of(new(point.Model.On(whole.WithDilution(0, 0.3)), size), default);

            Assert.Equal(0.8 * point.Sites, lackingSites.PresentSites, 4 * Math.Sqrt(0.8 * 0.2 * point.Sites));
            Assert.Equal(0.7 * bonds, lackingBonds.BondCount, 4 * Math.Sqrt(0.7 * 0.3 * bonds));
            Assert.Equal(point.Sites, lackingBonds.PresentSites);
        }
    }

    [Theory]
    [InlineData(3, 4)]
    [InlineData(2, 16)]
    [InlineData(3, 24)]
    [InlineData(7, 30)]
    [InlineData(20, 160)]
    public void A_random_regular_graph_has_its_degree_and_no_faulty_bond(int degree, int sites)
    {
        for (var replica = 0; replica < (degree < 4 ? 100 : 2); replica++)
        {
            var graph = Regular(degree, sites, replica);
            Assert.All(Enumerable.Range(0, sites), site =>
                Assert.Equal(degree, graph.NeighboursOf(site).ToArray().Where(other => other != site).Distinct().Count()));
        }
    }

    // Of the 70 cubic graphs on six numbered sites, 10 are bipartite. Of the graphs of degree 2 on n sites, (n − 1)!/2 are one
    // loop, and their number follows from the length of the first site's loop.
    [Fact]
    public void All_regular_graphs_are_equally_likely()
    {
        const int Draws = 1500, Sites = 16;
        var graphs = new double[Sites + 1];
        graphs[0] = 1;
        for (var n = 3; n <= Sites; n++)
            graphs[n] =
                Enumerable.Range(3, n - 2).Sum(length => Factorial(n - 1) / Factorial(n - length) / 2 * graphs[n - length]);

        AssertShare(1.0 / 7, replica => Colouring.OfGraph(Regular(3, 6, replica)).Colours == 2);
        AssertShare(Factorial(Sites - 1) / 2 / graphs[Sites], replica => Regular(2, Sites, replica).Pieces == 1);

        static double Factorial(int n) => n < 2 ? 1 : n * Factorial(n - 1);

        static void AssertShare(double share, Func<int, bool> counts) =>
            Assert.Equal(share * Draws, Enumerable.Range(0, Draws).Count(counts), 4 * Math.Sqrt(share * (1 - share) * Draws));
    }

    [Fact]
    public void The_islands_are_all_pieces_but_the_largest()
    {
        var graph = Geometry.OfGraph("pieces", 7, [(0, 5), (1, 2), (2, 4), (4, 6)]).ListedGraph;

        Assert.Equal(3, graph.Pieces);
        Assert.Equal([[0, 5], [3]], new[] { graph.Islands[0].ToArray(), graph.Islands[1].ToArray() });
    }

    private static SiteGraph Regular(int degree, int sites, int replica) =>
        SiteGraph.Of(new(Model.XY(0.5).On(Geometry.RandomRegular(degree)), Torus.Line(sites)), new(1, replica));
}
