using System.Text.Json;
using HardcoreSpins.Transfer;
using MathNet.Numerics.Statistics;
using static HardcoreSpins.Analysis.Tests.ExactEntropy;
using static HardcoreSpins.Analysis.Tests.Simulation;

namespace HardcoreSpins.Analysis.Tests;

/// <summary>The pressure and the entropy against exact values and independent programs.</summary>
public class EntropyPhysicsTests
{
    // Two trees, one with a hub, and a site without neighbours.
    private static readonly Geometry Forest =
        Geometry.OfGraph("forest", 11, [(0, 1), (0, 2), (0, 3), (0, 4), (4, 5), (5, 6), (8, 9), (9, 10)]);

    public static TheoryData<int> ReferenceRows => Reference.Rows("graphs");

    [Theory]
    [MemberData(nameof(ReferenceRows))]
    public void The_reference_values_agree(int index)
    {
        var row = Reference.Read("graphs")[index];
        var point = Reference.PointOfSweepModel(row.GetProperty("model"));
        var name = point.Model.IsClock ? Observables.Entropy : Observables.Pressure;
        if (!row.TryGetProperty(name, out var cell))
        {
            Assert.True(point.Model.IsClock, "only a clock model that is too large to count has neither");
            return;
        }
        Estimate expected = cell.ValueKind == JsonValueKind.Array
            ? new(cell[0].GetDouble(), cell[1].GetDouble())
            : new(cell.GetDouble(), 0);
        var schedule = Schedule.For(point) with { Thermalization = 100, BinSize = 40, Measure = MeasureNames.Named(name).Value };
        var (replicas, bins) = point.Model.Geometry.HasDisorder ? (200, 1) : (1, point.Model.IsXY ? 400 : 64);

        AssertAgrees(expected, Run(new(1, point, schedule), bins, replicas)[name], precision: 0.012 * expected.Value);
    }

    [Theory]
    [InlineData(2, 1e-5)]
    [InlineData(2, 0.7)]
    [InlineData(2, 0.995)]
    [InlineData(3, 1e-4)]
    [InlineData(3, 0.98)]
    [InlineData(4, 1e-3)]
    [InlineData(4, 0.5)]
    [InlineData(4, 0.95)]
    public void A_forest_has_the_entropy_of_its_single_bonds(int components, double deltaOverPi) => AssertSolved(
        Model.Vector(components, deltaOverPi, Sense.Exclusion).On(Forest), Forest.FixedSize, OfForest(components, 8, 11));

    [Theory]
    [InlineData(2, Sense.Inclusion, 0.6)]
    [InlineData(2, Sense.Exclusion, 0.3)]
    [InlineData(3, Sense.Inclusion, 0.3)]
    [InlineData(3, Sense.Exclusion, 0.3)]
    [InlineData(4, Sense.Inclusion, 0.7)]
    [InlineData(4, Sense.Exclusion, 0.35)]
    public void A_ring_has_the_trace_of_its_kernel(int components, Sense sense, double deltaOverPi)
    {
        var ring = Geometry.OfGraph("pentagon", 5, [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)]);

        AssertSolved(Model.Vector(components, deltaOverPi, sense).On(ring), Torus.Line(5), OfRing(components, sense, 5));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Two_bonds_between_the_same_sites_are_one_constraint(int components) =>
        AssertSolved(Model.Vector(components, 0.6), Torus.Square(2), OfRing(components, Sense.Inclusion, 4));

    [Theory]
    [InlineData(0.7)]
    [InlineData(0.9)]
    public void Spins_that_all_exclude_each_other_are_hard_rods(double deltaOverPi)
    {
        var edges = from site in Enumerable.Range(0, 6) from other in Enumerable.Range(0, site) select (site, other);
        var model = Model.XY(deltaOverPi, Sense.Exclusion).On(Geometry.OfGraph("complete", 6, [.. edges]));

        AssertSolved(model, Torus.Line(6), OfHardRods(6));
    }

    [Theory]
    [InlineData("square", 0.2)]
    [InlineData("triangular", 1e-4)]
    [InlineData("cubic", 0.3)]
    public void Without_vortices_or_windings_the_pressure_is_that_of_an_ideal_gas(string lattice, double deltaOverPi)
    {
        var geometry = Geometry.Named(lattice);
        var result = Run(Model.XY(deltaOverPi).On(geometry), geometry.TorusOf(6), Pressure, steps: 20_000);

        var reduced = result[Observables.Pressure]?.Scaled(Math.PI * deltaOverPi);
        AssertAgrees(1 - 1.0 / result.Point.Sites, reduced, precision: 0.002);
    }

    [Theory]
    [InlineData(3, 2, 6)]
    [InlineData(4, 3, 4)]
    [InlineData(12, 3, 4)]
    [InlineData(7, 4, 4)]
    public void A_torus_has_as_many_configurations_as_the_transfer_matrix_counts(int n, int pPrime, int side)
    {
        var model = Model.Clock(n, pPrime);
        var sums = new TransferMatrix(model, side).OnTorus(side, cancellation: TestContext.Current.CancellationToken);

        var result = Run(model, Torus.Square(side), Entropy, steps: 3000, thermalization: 200);

        AssertAgrees(Math.Log((double)sums.Configurations) / (side * side), result[Observables.Entropy], precision: 0.004);
        Assert.False(result.Flags.HasFlag(Warnings.Hysteresis));
    }

    [Theory]
    [InlineData("triangular", 3, 4, 3, Sense.Exclusion)]
    [InlineData("triangular", 3, 3, 2, Sense.Exclusion)]
    [InlineData("triangular", 3, 10, 5, Sense.Exclusion)]
    [InlineData("honeycomb", 2, 2, 1, Sense.Inclusion)]
    [InlineData("square", 3, 10_000, 1, Sense.Inclusion)]
    [InlineData("square", 2, 41, 30, Sense.Exclusion)]
    public void Clock_spins_have_as_many_configurations_as_a_plain_count(string lattice, int side, int n, int pPrime, Sense sense)
    {
        var model = Model.Clock(n, pPrime, sense).On(Geometry.Named(lattice));

        var result = Run(model, Torus.Square(side), Entropy, steps: 3000, thermalization: 200);

        // At p′ = 1 one spin fixes all others.
        var exact = pPrime == 1 ? Math.Log(n) / result.Point.Sites : ByCounting(model, SiteGraph.Of(result.Point, default));
        AssertAgrees(exact, result[Observables.Entropy], precision: 0.02);
    }

    [Fact]
    public void The_helpers_have_the_sample_of_their_chain_and_a_missing_site_adds_nothing()
    {
        var geometry = Geometry.Square.WithDilution(0.3, 0.2);
        foreach (var replica in Enumerable.Range(0, 3))
        {
            var clock = new Point(Model.Clock(5, 3).On(geometry), Torus.Square(3));
            var counted = ByCounting(clock.Model, SiteGraph.Of(clock, new(1, replica)));
            AssertAgrees(counted, OfSample(clock, replica), precision: 0.003);

            var chain = new Point(Model.XY(0.4).On(Geometry.Chain.WithOpen(Axes.X).WithDilution(0.2, 0.2)), Torus.Line(12));
            var bonds = SiteGraph.Of(chain, new(1, replica)).BondCount;
            AssertAgrees(Math.Log(0.4) * bonds / 12, OfSample(chain, replica), precision: 0.003);
        }

        static Estimate OfSample(Point point, int replica)
        {
            var schedule = Schedule.For(point) with { Thermalization = 100, BinSize = 30, Measure = Entropy };
            var chain = new Chain(new(1, point, schedule, replica));
            var slot = chain.Layout[Entropy].Start.Value;
            double[] means = [.. Enumerable.Range(0, 50).Select(_ => chain.RunBin().Means[slot])];
            return new(means.Average(), means.StandardDeviation() / Math.Sqrt(means.Length));
        }
    }

    [Fact]
    public void Free_spins_need_no_path()
    {
        var xy = Run(Model.XY(1), Torus.Square(4), Entropy | Pressure, steps: 100);
        var clock = Run(Model.Clock(5, 5), Torus.Square(4), Entropy, steps: 100);

        Assert.Equal(new Estimate(0, 0), xy[Observables.Entropy]);
        Assert.Equal(2 / Math.PI, xy[Observables.Pressure].Value.Value, 1e-8);
        Assert.Equal(Math.Log(5), clock[Observables.Entropy].Value.Value, 1e-14);
    }

    [Fact]
    public void Several_sizes_give_Liebs_entropy_of_square_ice()
    {
        var points = from side in new[] { 6, 8, 12 }
                     select Run(Model.Clock(3, 2), Torus.Square(side), Entropy, steps: 2000, thermalization: 200);

        var fit = Assert.Single(SweepResults.From(points).Models).Fits[Exponents.Entropy];

        AssertAgrees(1.5 * Math.Log(4.0 / 3), fit.WithTotalError, precision: 0.003);
    }

    [Theory]
    [InlineData(2, 0.01)]
    [InlineData(2, 0.99)]
    [InlineData(3, 0.995)]
    public void The_errors_are_honest(int components, double deltaOverPi)
    {
        var point = new Point(Model.Vector(components, deltaOverPi).On(Geometry.Chain.WithOpen(Axes.X)), Torus.Line(6));
        var exact = OfForest(components, bonds: 5, sites: 6);
        var delta = Math.PI * deltaOverPi;
        Estimate?[] Estimates(string name, int binSize)
        {
            var measure = MeasureNames.Named(name).Value;
            var schedule = Schedule.For(point) with { Thermalization = 30, BinSize = binSize, Measure = measure };
            return [.. Enumerable.Range(1, 150).Select(seed => Run(new(seed, point, schedule), bins: 32)[name])];
        }

        Coverage.AssertHonest(Estimates(Observables.Pressure, binSize: 40), SlopeOf(exact, delta), "pressure");
        Coverage.AssertHonest(Estimates(Observables.Entropy, binSize: 4), exact(delta), "entropy");
    }

    [Fact]
    public void So_close_to_pi_that_no_forbidden_arcs_meet_the_pressure_is_flagged()
    {
        var result = Run(Model.XY(0.999999), Torus.Square(4), Entropy | Pressure, steps: 200);

        Assert.Superset(new HashSet<string> { Observables.Pressure, Observables.Entropy }, result.RareObservables.ToHashSet());
    }

    [Fact]
    public void Helpers_that_cannot_shed_their_disorder_in_time_are_flagged_and_the_error_reaches_the_true_value()
    {
        var point = new Point(Model.Clock(3, 2).On(Geometry.Triangular), Torus.Square(24));
        var schedule = Schedule.For(point) with { Thermalization = 0, BinSize = 1, Measure = Entropy };

        var result = Run(new(1, point, schedule), bins: 40);

        Assert.True(result.Flags.HasFlag(Warnings.Hysteresis));
        AssertAgrees(Math.Log(6) / point.Sites, result[Observables.Entropy], precision: double.PositiveInfinity);
    }

    private static void AssertSolved(Model model, Torus size, Func<double, double> entropy)
    {
        var delta = Math.PI * model.DeltaOverPi;
        var pressure = SlopeOf(entropy, delta);

        var withEntropy = Run(model, size, Entropy, steps: 2000, thermalization: 100);
        var withPressure = Run(model, size, Pressure, steps: 50_000);

        AssertAgrees(entropy(delta), withEntropy[Observables.Entropy], precision: -0.01 * entropy(delta));
        AssertAgrees(pressure, withPressure[Observables.Pressure], precision: 0.015 * pressure);
    }
}
