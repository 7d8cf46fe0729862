using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace HardcoreSpins.Analysis.Tests;

/// <summary>The optional measurements and the frustrated models, away from XY spins on the square lattice.</summary>
public class LatticePhysicsTests
{
    // A Gaussian surface fixes ξ/L by its stiffness, and the two are measured by different code.
    [Theory]
    [InlineData("triangular", 0.5)]
    [InlineData("honeycomb", 0.3)]
    [InlineData("kagome", 0.3)]
    public void The_heights_give_the_eta_of_chi(string lattice, double delta)
    {
        var model = Model.XY(delta).On(Geometry.Named(lattice));
        var (small, large) = (Run(model, 16, Measure.None, 20_000), Run(model, 32, Measure.Heights, 10_000));
        var eta = 2 - Math.Log2(large.Chi.Value.Value / small.Chi.Value.Value);
        var error = double.Hypot(Relative(large.Chi), Relative(small.Chi)) / Math.Log(2);

        Simulation.AssertAgrees(new Estimate(eta, error), large[Observables.EtaHeight], precision: 0.02 * eta);
    }

    [Theory]
    [InlineData("triangular", 2, Sense.Inclusion, 1)]
    [InlineData("triangular", 3, Sense.Exclusion, 0.5)]
    [InlineData("cubic", 4, Sense.Exclusion, 1)]
    public void G_at_one_cell_is_the_neighbour_correlation_over_that_of_perfect_order(
        string lattice, int components, Sense sense, double perfect)
    {
        var result = Run(Model.Vector(components, 0.6, sense).On(Geometry.Named(lattice)), 6, Measure.Correlation, 10_000);

        Simulation.AssertAgrees(
            result.NeighbourCorrelation.Value.Scaled(1 / perfect), result.Curves[CurveNames.Correlation][1].Y, precision: 0.004);
    }

    [Theory]
    [InlineData("honeycomb", 0.45, Sense.Inclusion)]
    [InlineData("kagome", 0.6, Sense.Exclusion)]
    [InlineData("cubic", 0.8, Sense.Inclusion)]
    public void The_bond_occupation_of_XY_spins_is_the_forbidden_share(string lattice, double delta, Sense sense) =>
        Simulation.AssertAgrees(
            1 - delta,
            Run(Model.XY(delta, sense).On(Geometry.Named(lattice)), 6, Measure.Bonds, 5000)[Observables.BondOccupation],
            precision: 0.001);

    [Fact]
    public void Chi_bond_of_three_components_is_the_variance_of_the_counted_bonds()
    {
        var point = new Point(Model.Vector(3, 0.45), Torus.Square(6));
        var (chain, random) = (new Chain(new(7, point, Schedule.For(point) with { Thermalization = 0 })), new Random(1));
        double[] variances = [.. Enumerable.Range(0, 21).Select(_ => Variance(1000)).Skip(1)];
        var (mean, spread) = Statistics.MeanStandardDeviation(variances);

        Simulation.AssertAgrees(
            new Estimate(mean, spread / Math.Sqrt(20)),
            Run(point.Model, 6, Measure.Bonds, 20_000)[Observables.ChiBond], 0.02 * mean);

        double Variance(int steps) => Statistics.Variance(Enumerable.Range(0, steps).Select(_ =>
        {
            chain.Step();
            var normal = Vector<double>.Build.Random(3, new Normal(random)).Normalize(2);
            var spins = Enumerable.Range(0, 36)
                .Select(site => Vector<double>.Build.Dense(chain.Lattice.Spin(site % 6, site / 6))).ToArray();
            return Enumerable.Range(0, 36).Sum(site => new[] { (site + 6) % 36, site / 6 * 6 + (site + 1) % 6 }.Sum(other =>
                (spins[site] - 2 * (spins[site] * normal) * normal) * spins[other] < Math.Cos(0.45 * Math.PI) ? 1.0 : 0));
        }).ToArray()) / point.Sites;
    }

    // Free spins have independent bonds' cross products: ⟨(s ∧ s′)²⟩ = 1 − 1/M.
    [Theory]
    [InlineData("triangular", 2)]
    [InlineData("kagome", 3)]
    public void Free_spins_have_the_chirality_of_independent_bonds(string lattice, int components)
    {
        var result = Run(Model.Vector(components, 1, Sense.Exclusion).On(Geometry.Named(lattice)), 6, Measure.None, 20_000);
        var bonds = result.Point.Sites * result.Point.Model.Geometry.Neighbours / 2;

        Simulation.AssertAgrees(Math.Sqrt((1 - 1.0 / components) / (0.75 * bonds)), result[Observables.Chirality], 0.001);
        Assert.Equal(Warnings.None, result.Flags & Warnings.NotErgodic);
    }

    [Theory]
    [InlineData("kagome", 2, 0.4, 6, 6, true)]
    [InlineData("kagome", 3, 0.335, 6, 6, true)]
    [InlineData("triangular", 2, 0.5, 3, 48, true)]
    [InlineData("triangular", 2, 0.75, 3, 48, false)]
    [InlineData("triangular", 2, 0.4, 6, 6, false)]
    [InlineData("kagome", 3, 0.6, 6, 6, false)]
    public void A_frustrated_point_is_flagged_where_a_pattern_or_a_twist_is_stuck(
        string lattice, int components, double delta, int width, int length, bool isStuck)
    {
        var model = Model.Vector(components, delta, Sense.Exclusion).On(Geometry.Named(lattice));
        var result = Simulation.Run(model, new(width, length), Measure.None, steps: 10_000);

        Assert.Equal(isStuck, result.Flags.HasFlag(Warnings.NotErgodic));
    }

    // So close to π/3 the model is a Gaussian surface, whose ξ/L goes as the inverse of the room.
    [Theory]
    [InlineData(0.33334)]
    [InlineData(0.3333400003)]
    public void The_default_update_samples_the_120_degree_state_however_little_room_it_has(double delta)
    {
        static Estimate? Scaled(double angle) =>
            Run(Model.XY(angle, Sense.Exclusion).On(Geometry.Triangular), 6, Measure.None, 40_000)
                .XiOverL?.Scaled(angle - 1.0 / 3);

        Simulation.AssertAgrees(Scaled(0.336).Value, Scaled(delta), precision: 0.003);
    }

    [Fact]
    public void The_default_update_samples_a_stiff_bar()
    {
        static Estimate? Scaled(double angle) => Simulation.Run(
            Model.Vector(3, angle).On(Geometry.Cubic), new(2, 128, 2), Measure.None, 10_000).XiOverL?.Scaled(angle);

        Simulation.AssertAgrees(Scaled(0.001).Value, Scaled(0.00001), precision: 0.001);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_frozen_bar_has_no_correlation_length(bool estimators)
    {
        var point = new Point(Model.Clock(4, 1).On(Geometry.Cubic), new(2, 128, 2));
        var step = Schedule.For(point).Step;
        var result = Simulation.Run(new(1, point, new(Update.Hybrid, step with { ClusterEstimators = estimators })
        {
            Thermalization = 0,
            BinSize = 2,
        }), 40);

        Assert.False(step.ClusterEstimators);
        Assert.Equal((null, Warnings.XiUndefined), (result.XiOverL, result.Flags & Warnings.XiUndefined));
    }

    private static double Relative(Estimate? estimate) => estimate.Value.Error.Value / estimate.Value.Value;

    private static PointResult Run(Model model, int side, Measure measure, int steps) =>
        Simulation.Run(model, model.Geometry.TorusOf(side), measure, steps);
}
