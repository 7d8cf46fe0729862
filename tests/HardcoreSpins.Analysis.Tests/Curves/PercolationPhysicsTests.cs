using static HardcoreSpins.Analysis.Tests.Simulation;

namespace HardcoreSpins.Analysis.Tests.Curves;

public class PercolationPhysicsTests
{
    [Theory]
    [InlineData("square", 2, 0.55, Sense.Inclusion)]
    [InlineData("triangular", 2, 0.6, Sense.Exclusion)]
    [InlineData("honeycomb", 4, 0.35, Sense.Exclusion)]
    [InlineData("kagome", 2, 0.5, Sense.Inclusion)]
    [InlineData("cubic", 3, 0.68, Sense.Inclusion)]
    public void The_second_moment_of_all_clusters_is_the_mean_size_of_a_move(
        string lattice, int components, double delta, Sense sense)
    {
        var model = Model.Vector(components, delta, sense).On(Geometry.Named(lattice));
        var result = Run(model, model.Geometry.TorusOf(6), Measure.Percolation, 40_000);

        AssertAgrees(result.ClusterSize.Value, result[Observables.ClusterMoment], 0.01 * result.ClusterSize.Value.Value);
        Assert.Equal(model.Geometry.Dimensions == 2, result[Observables.LargestHull] is not null);
    }

    // A mirror across one seam of the torus is allowed when no cluster winds through it, and a Gaussian field knows how often.
    [Fact]
    public void Without_vortices_the_clusters_follow_from_eta()
    {
        const Measure Both = Measure.Percolation | Measure.Heights;
        int[] sides = [16, 32, 64];
        var model = SweepResults.From(sides.Select(side => Run(Model.XY(0.45), Torus.Square(side), Both, 14_000)))
            .Models.Single();
        var (eta, largest) = (model[Observables.EtaHeight].Value, model.Points[^1]);
        var (either, both) = (largest[Observables.WrapEither].Value, largest[Observables.WrapBoth].Value);

        AssertAgrees(eta.Scaled(-0.5, offset: 2), model[Exponents.LargestClusterDimension], 0.005);
        var oneSide = new Estimate((either.Value + both.Value) / 2, (either.Error + both.Error) / 2);
        AssertAgrees(1 - 0.99254 * Math.Sqrt(eta.Value), oneSide, 0.007);
        var (hull, error) = model[Exponents.HullDimension].Value;
        Assert.True(hull > 1.5 - 4 * error && hull < 1.75 - 8 * error, $"the hull's dimension is {hull} ± {error}");
    }

    [Fact]
    public void A_wrapping_that_was_never_seen_has_no_error_bar()
    {
        var result = Run(Model.XY(0.9), Torus.Square(16), Measure.Percolation, 200);

        Assert.Equal(new Estimate(0, null), result[Observables.WrapBoth]);
        Assert.Contains(Observables.WrapBoth, result.RareObservables);
    }
}
