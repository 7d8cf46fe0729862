using System.Text.Json;

namespace HardcoreSpins.Analysis.Tests;

public class HonestErrorTests
{
    [Theory]
    [InlineData(0.0, 50, 1)]
    [InlineData(0.0, 1000, 1)]
    [InlineData(0.3, 200, 1)]
    [InlineData(0.8, 1000, 1)]
    [InlineData(0.95, 4000, 1)]
    [InlineData(0.8, 333, 3)]
    [InlineData(0.5, 20, 50)]
    public void Errors_cover_the_mean_of_an_autoregressive_series(double rho, int bins, int replicas)
    {
        var random = new Random(1);
        var estimates = Enumerable.Range(0, 1000).Select(_ => Synthetic.Analyse(
            [.. Enumerable.Range(0, replicas).Select(_ => Synthetic.Bins(Synthetic.Autoregressive(random, rho).Take(bins)))]).Chi);
        Coverage.AssertHonest(estimates, 100, $"AR(1), ρ = {rho}, {replicas} × {bins} bins");
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.5)]
    [InlineData(0.95)]
    public void The_autocorrelation_time_is_that_of_the_series(double rho)
    {
        var random = new Random(2);
        var mean = Enumerable.Range(0, 100)
            .Average(_ => Synthetic.Analyse(Synthetic.Bins(Synthetic.Autoregressive(random, rho).Take(10_000))).TauChi!.Value);

        // The mean has a standard error of 2%, and adding in only positive correlations raises it by up to 7%.
        Assert.InRange(mean / ((1 + rho) / (2 * (1 - rho))), 0.94, 1.13);
    }

    [Theory]
    [InlineData(Update.Reflect)]
    [InlineData(Update.Hybrid)]
    public void Errors_cover_the_enumerated_values_over_many_seeds(Update update)
    {
        var (exact, point) = Enumerated();
        var schedule = Schedule.For(point, update) with { Thermalization = 100, BinSize = 4 };
        PointResult[] results = [.. Enumerable.Range(1, 600).Select(seed => Run(new(point, schedule, bins: 300), seed, point, schedule))];
        foreach (var name in Observables.Standard)
            Coverage.AssertHonest(results.Select(result => result[name]), exact.GetProperty(name).GetDouble(), $"{update}, {name}");
        Assert.InRange(results.Count(result => result.Flags != Warnings.None), 0, 6);
    }

    [Theory]
    [InlineData(Update.Reflect, 1)]
    [InlineData(Update.Hybrid, 1)]
    [InlineData(Update.Hybrid, 3)]
    public void Runs_stopped_at_a_target_meet_it_and_still_cover_the_enumerated_value(Update update, int replicas)
    {
        var (exact, point) = Enumerated();
        var schedule = Schedule.For(point, update) with { Thermalization = 100, BinSize = 4 };
        TargetError[] targets = [new(Observables.Chi, 0.004, IsRelative: true)];
        PointResult[] results =
            [.. Enumerable.Range(1001, 600).Select(seed => Run(new(point, schedule, 100_000, replicas, targets), seed, point, schedule, replicas))];

        Assert.All(results, result => Assert.True(result.Chi?.Error <= 0.004 * result.Chi?.Value));
        Assert.InRange(results.Average(result => result.Bins), 128, 2000);
        Coverage.AssertHonest(results.Select(result => result.Chi), exact.GetProperty("chi").GetDouble(), $"{update} to a target, {replicas} replicas");
    }

    [Theory]
    [InlineData(0.0, 0.1)]
    [InlineData(0.0, 0.03)]
    [InlineData(0.8, 0.1)]
    public void Stopping_an_autoregressive_series_at_a_target_keeps_its_error_honest(double rho, double target)
    {
        var random = new Random(3);
        Coverage.AssertHonest(Enumerable.Range(0, 1000).Select(_ => Stopped()), 100, $"AR(1), ρ = {rho}, to an error of {target}");

        Estimate? Stopped()
        {
            var accumulator = new PointAccumulator(Synthetic.Point, Synthetic.Schedule, targets: [new(Observables.Chi, target, false)]);
            foreach (var bin in Synthetic.Bins(Synthetic.Autoregressive(random, rho)).TakeWhile(_ => !accumulator.IsComplete))
                accumulator.Add(0, bin);
            Assert.True(accumulator.Result.Chi?.Error <= target);
            return accumulator.Result.Chi;
        }
    }

    private static (JsonElement Exact, Point Point) Enumerated()
    {
        var row = Reference.Read("enumeration").Single(row => Reference.ModelOf(row) == Model.Clock(6, 3));
        return (row, new Point(Model.Clock(6, 3), Torus.Square(row.GetProperty("L").GetInt32())));
    }

    private static PointResult Run(PointAccumulator accumulator, int seed, Point point, Schedule schedule, int replicas = 1)
    {
        Chain[] chains = [.. Enumerable.Range(0, replicas).Select(replica => new Chain(new ChainSpec(seed, point, schedule, replica)))];
        while (!accumulator.IsComplete)
        {
            foreach (var (replica, chain) in chains.Index())
                accumulator.Add(replica, chain.RunBin());
        }
        return accumulator.Result;
    }
}
