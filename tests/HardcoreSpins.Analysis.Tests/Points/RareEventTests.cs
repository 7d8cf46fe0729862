namespace HardcoreSpins.Analysis.Tests;

public class RareEventTests
{
    [Fact]
    public void At_a_tiny_angle_the_points_and_their_exponents_are_flagged_and_nothing_drifts()
    {
        var results = SweepResults.From(new[] { 24, 32, 48 }.Select(size =>
            Simulation.Run(Model.XY(1e-5), Torus.Square(size), Measure.Bonds, steps: 10_000, thermalization: 2000)));

        Assert.All(results.Points, point =>
        {
            Assert.Equal(["rare_events"], point.FlagNames);
            Assert.Equal([Observables.ClusterSize, Observables.ChiBond, Observables.BondOccupation], point.RareObservables);
            Assert.NotEqual(0, point.ClusterSize!.Value.Error);
        });
        var model = results.Models.Single();
        Assert.Equal(["rare_events"], model.FlagNames);
        Assert.Equal(
            (Warnings.None, Warnings.RareEvents), (model.Fits[Exponents.Eta].Flags, model.Fits[Exponents.BondExponent].Flags));
    }

    // About one such run in six has its only event early, which a test of Gaussian noise takes for a drift.
    [Fact]
    public void An_early_rare_event_is_no_drift()
    {
        var point = new Point(Model.XY(5e-5), Torus.Square(8));
        var schedule = Schedule.For(point) with { Thermalization = 300 };

        Assert.All(Enumerable.Range(0, 30), seed =>
            Assert.Equal(Warnings.RareEvents, Simulation.Run(new ChainSpec(seed, point, schedule), bins: 100).Flags));
    }

    [Theory]
    [InlineData(0.05, Measure.Bonds, "")]
    [InlineData(0.99999, Measure.None, "cluster_size")]
    [InlineData(1, Measure.None, "")]
    [InlineData(0.5, Measure.Vortices, "")]
    [InlineData(0.501, Measure.Vortices, "vortex_density")]
    [InlineData(0.7, Measure.Vortices, "")]
    public void Only_what_few_events_decide_is_rare(double delta, Measure measure, string expected) => Assert.Equal(
        expected, string.Join(' ', Simulation.Run(Model.XY(delta), Torus.Square(8), measure, steps: 4000).RareObservables));

    [Fact]
    public void The_flag_does_not_move_the_bin_at_which_a_target_error_stops_a_point()
    {
        var point = new Point(Model.XY(1e-5), Torus.Square(8));
        var spec = new ChainSpec(1, point, Schedule.For(point) with { Thermalization = 100, BinSize = 2 });

        var result =
            Simulation.Run(spec, bins: 1000, replicas: 1, new TargetError(Observables.ClusterSize, 0.01, IsRelative: true));

        Assert.Equal((64, Warnings.RareEvents | Warnings.TargetMissed), (result.Bins, result.Flags));
    }
}
