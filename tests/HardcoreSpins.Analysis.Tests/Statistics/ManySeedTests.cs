using System.Text.Json;
using MathNet.Numerics.Statistics;

namespace HardcoreSpins.Analysis.Tests;

/// <summary>Real chains on tori whose every configuration has been counted.</summary>
public class ManySeedTests
{
    private const int Seeds = 600;

    [Theory]
    [InlineData(6, 3, Update.Reflect, false)]
    [InlineData(6, 3, Update.Hybrid, false)]
    [InlineData(4, 3, Update.Hybrid, true)]
    public void Errors_cover_the_enumerated_values(int n, int pPrime, Update update, bool clusterEstimators)
    {
        var (exact, spec) = Enumerated(Model.Clock(n, pPrime), update, clusterEstimators);
        PointResult[] results = [.. Enumerable.Range(1, Seeds).Select(seed => Simulation.Run(spec with { Seed = seed }, 300))];

        foreach (var name in Observables.Standard)
        {
            var what = $"{spec.Point}, {update}, {name}";
            Coverage.AssertHonest(results.Select(result => result[name]), exact.GetProperty(name).GetDouble(), what);
        }

        // Bins this short are skewed, which raises a false alarm in 0.5% of 3,000 runs: 3 ± 1.8 of these.
        Assert.InRange(results.Count(result => result.Flags != Warnings.None), 0, 10);
    }

    [Theory]
    [InlineData(Update.Reflect, 1, Observables.Chi, 0.004)]
    [InlineData(Update.Hybrid, 1, Observables.Chi, 0.004)]
    [InlineData(Update.Hybrid, 3, Observables.XiOverL, 0.015)]
    public void Runs_stopped_at_a_target_meet_it_and_still_cover_the_enumerated_value(
        Update update, int replicas, string name, double relativeError)
    {
        var (exact, spec) = Enumerated(Model.Clock(6, 3), update);
        var target = new TargetError(name, relativeError, IsRelative: true);
        PointResult[] results =
            [.. Enumerable.Range(1001, Seeds).Select(seed => Simulation.Run(spec with { Seed = seed }, 9000, replicas, target))];

        Assert.All(results, result => Assert.True(result[name]?.Error <= relativeError * result[name]?.Value));
        // Well past the first check, so that the target is what stopped them.
        Assert.InRange(results.Average(result => result.Bins), 128, 2000);
        var what = $"{update} to a target for {name}, {replicas} replicas";
        Coverage.AssertHonest(results.Select(result => result[name]), exact.GetProperty(name).GetDouble(), what);
    }

    // The reference values are many times as precise as one of these runs.
    [Theory]
    [InlineData("cubic", 2)]
    [InlineData("square", 3)]
    public void Errors_cover_the_reference_values_in_three_dimensions_and_for_three_components(string lattice, int components)
    {
        var row = Reference.Read("lattices").First(row =>
            Reference.ModelOf(row) is { IsClock: false } model
            && model.Geometry.Name == lattice && model.Components == components);
        var point = Reference.PointOf(row);
        var spec = new ChainSpec(1, point, Schedule.For(point) with { Thermalization = 100, BinSize = 8 });
        PointResult[] results = [.. Enumerable.Range(1, 400).Select(seed => Simulation.Run(spec with { Seed = seed }, 100))];

        foreach (var name in Observables.Standard)
        {
            var expected = row.GetProperty(name)[0].GetDouble();
            Coverage.AssertHonest(results.Select(result => result[name]), expected, $"{point}, {name}");
        }
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0, 1)]
    [InlineData(-1, 1)]
    public void Neighbouring_seeds_and_replicas_are_uncorrelated(int seedOffset, int replica)
    {
        const int bins = 4000;
        var spec = Enumerated(Model.Clock(6, 3), Update.Reflect).Spec;
        static double[] Series(Chain chain) => [.. Enumerable.Range(0, bins).Select(_ => chain.RunBin().Means[BinLayout.Chi])];
        var other = spec with { Seed = spec.Seed + seedOffset, Replica = replica };

        Assert.Equal(0, Correlation.Pearson(Series(new Chain(spec)), Series(new Chain(other))), 4 / Math.Sqrt(bins));
    }

    // Bins of four steps are short enough to be correlated.
    private static (JsonElement Exact, ChainSpec Spec) Enumerated(Model model, Update update, bool clusterEstimators = false)
    {
        var row = Reference.Read("enumeration").Single(row => Reference.ModelOf(row) == model);
        var point = new Point(model, Torus.Square(row.GetProperty("L").GetInt32()));
        var step = StepPlan.For(point, update) with { ClusterEstimators = clusterEstimators };
        return (row, new ChainSpec(1, point, new Schedule(update, step) { Thermalization = 100, BinSize = 4 }));
    }
}
