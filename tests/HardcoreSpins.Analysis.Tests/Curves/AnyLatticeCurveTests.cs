using static HardcoreSpins.Analysis.Tests.Simulation;

namespace HardcoreSpins.Analysis.Tests.Curves;

/// <summary>The optional measurements on the further kinds of lattice, against exact values and against each other.</summary>
public class AnyLatticeCurveTests
{
    private const int Steps = 6000;

    // Two sites that are there are correlated only if all sites and bonds between them are there too.
    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.2, 0.1)]
    public void An_open_chain_has_its_exact_correlation(double siteDilution, double bondDilution)
    {
        const double Delta = 0.3;
        var chain = Geometry.Chain.WithOpen(Axes.X).WithDilution(siteDilution, bondDilution);
        var point = new Point(Model.XY(Delta).On(chain), Torus.Line(50));
        var schedule = Schedule.For(point) with { Thermalization = 100, BinSize = 40, Measure = Measure.Correlation };
        var spec = new ChainSpec(7, point, schedule);
        var curve = (chain.IsDiluted ? Run(spec, bins: 1, replicas: 200) : Run(spec, bins: 400)).Curves[CurveNames.Correlation];
        var perBond = (1 - bondDilution) * Math.Sin(Math.PI * Delta) / (Math.PI * Delta);

        Assert.Equal(Enumerable.Range(0, 26), curve.Select(at => (int)at.X));
        Assert.All(curve.Skip(1), at => AssertAgrees(Exact(at.X), at.Y, 0.012));

        double Exact(double r) => Math.Pow(perBond, r) * Math.Pow(1 - siteDilution, r - 1);
    }

    [Fact]
    public void With_missing_sites_the_cluster_moment_is_still_the_mean_cluster_of_a_move()
    {
        var point = new Point(Model.XY(0.7).On(Geometry.Dice.WithDilution(0.3, 0)), Torus.Square(6));
        var schedule = Schedule.For(point) with { BinSize = 400, Measure = Measure.Percolation };
        var chain = new Chain(new ChainSpec(3, point, schedule));
        var moment = chain.Layout.SlotNames().ToList().IndexOf(Observables.ClusterMoment);
        double[][] bins = [.. Enumerable.Range(0, 64).Select(_ => chain.RunBin().Means)];
        var size = bins.Average(means => means[BinLayout.ClusterSize]);
        var misses = Array.ConvertAll(bins, means => (means[moment] - means[BinLayout.ClusterSize]) / size);
        var mean = misses.Average();
        var error = Math.Sqrt(misses.Average(miss => (miss - mean) * (miss - mean)) / (misses.Length - 1));

        AssertAgrees(0, new Estimate(mean, error), 0.015);
    }

    [Theory]
    [InlineData("dice", 0.45)]
    [InlineData("lieb", 0.25)]
    [InlineData("union-jack", 0.6)]
    public void Heights_gradients_and_chi_give_the_same_eta(string lattice, double delta)
    {
        var result = Fitted(Model.XY(delta).On(Geometry.Named(lattice)), Measure.Gradients | Measure.Heights);
        var eta = result[Exponents.EtaHelicity].Value;
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{lattice}: {eta}, heights {result[Observables.EtaHeight]}, χ {result.Eta}");

        AssertAgrees(eta, result[Observables.EtaHeight], 0.025 * eta.Value);
        AssertAgrees(eta, result.Eta, 0.04 * eta.Value);
    }

    // Both are the square lattice. In these cells no single direction of the waves gives its η.
    [Theory]
    [InlineData("oblong")]
    [InlineData("sheared")]
    public void The_three_state_antiferromagnet_has_its_exact_eta_in_a_cell_without_symmetry(string cell)
    {
        var geometry = cell == "oblong"
            ? Geometry.OfCell(cell, [new(2, 0), new(0, 1)], [new(0, 0), new(0.5, 0)], shells: 1)
            : Geometry.OfCell(cell, [new(1, 0), new(-1, 1)], [new(0, 0)], shells: 1);
        var eta = Run(Model.Clock(3, 2).On(geometry), Torus.Square(32), Measure.Heights, Steps)[Observables.EtaHeight];
        TestContext.Current.TestOutputHelper?.WriteLine($"{cell}: {eta}");

        AssertAgrees(1.0 / 3, eta, 0.01);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_clusters_of_a_graph_or_a_line_have_no_dimension(bool isGraph)
    {
        var geometry = isGraph ? Geometry.RandomRegular(3) : Geometry.Chain;
        int[] sizes = [32, 64];
        var points = sizes.Select(sites =>
            Run(Model.XY(0.6).On(geometry), Torus.Line(sites), Measure.Clusters | Measure.Percolation, 200, thermalization: 10));
        var fits = SweepResults.From(points).Models.Single().Fits;
        Fit[] dimensions =
            [fits[Exponents.FractalDimension], fits[Exponents.ClusterExponent], fits[Exponents.LargestClusterDimension]];

        Assert.All(dimensions, fit => Assert.Null(fit.Estimate));
        Assert.All(dimensions, fit => Assert.Contains("no dimension", fit.Note));
        Assert.DoesNotContain(Exponents.HullDimension, fits.Keys);
    }

    private static ModelResult Fitted(Model model, Measure measure)
    {
        int[] sides = [24, 36];
        return SweepResults.From(sides.Select(side => Run(model, Torus.Square(side), measure, Steps))).Models.Single();
    }
}
