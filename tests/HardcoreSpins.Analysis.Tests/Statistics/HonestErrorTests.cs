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
        IEnumerable<Bin> Replica(int _) => Synthetic.Bins(Synthetic.Autoregressive(random, rho).Take(bins));
        var estimates = Enumerable.Range(0, 1000)
            .Select(_ => Synthetic.Analyse([.. Enumerable.Range(0, replicas).Select(Replica)]).Chi);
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
    [InlineData(0.0, 0.1)]
    [InlineData(0.0, 0.03)]
    [InlineData(0.8, 0.15)]
    [InlineData(0.8, 0.3)]
    public void Stopping_an_autoregressive_series_at_a_target_keeps_its_error_honest(double rho, double target)
    {
        var random = new Random(3);
        TargetError[] targets = [new(Observables.Chi, target, IsRelative: false)];
        Coverage.AssertHonest(Enumerable.Range(0, 1000).Select(_ => Stopped()), 100, $"AR(1), ρ = {rho}, stopped at {target}");

        Estimate? Stopped()
        {
            var accumulator = new PointAccumulator(Synthetic.Point, Synthetic.Schedule, targets: targets);
            foreach (var bin in Synthetic.Bins(Synthetic.Autoregressive(random, rho)).TakeWhile(_ => !accumulator.IsComplete))
                accumulator.Add(0, bin);
            Assert.True(accumulator.Result.Chi?.Error <= target);
            return accumulator.Result.Chi;
        }
    }
}
