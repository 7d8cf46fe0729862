using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

public sealed class ForecastTests : IAsyncDisposable
{
    private const string WithTarget = """
        sizes = [8], models = [{ delta = 0.7pi }], thermalization = 20, bin-size = 10, bins = 1000000, target-error { chi = 0.5% }
        """;

    private readonly Runs _runs = new();

    public ValueTask DisposeAsync() => _runs.DisposeAsync();

    [Fact]
    public void The_time_left_is_that_until_the_target_and_unknown_before_the_first_error()
    {
        var sweep = SweepFile.Parse(WithTarget);
        var plan = ChainPlan.AllOf(sweep).Single();
        var backlog = new Backlog([plan], chain => ChainState.Empty(chain));
        NodeStatus[] nodes = [new("a", NodeState.Up, true, true, Workers: 1, 0, Speed: 1, [], 0, 0)];
        Assert.Null(Forecast.Of(backlog, [], nodes).Eta);

        var early = Runs.Directly(SweepFile.Parse(WithTarget, "bins=100")).Points[0];
        backlog.Expect(plan.Point, Outlook.BinsExpected(plan.Point, early)!.Value);

        var seconds = plan.StepsUntil((int)Runs.Directly(sweep).Points[0].Bins) * plan.Cost.SecondsPerStep;
        Assert.InRange(Forecast.Of(backlog, [], nodes).Eta!.Value.TotalSeconds / seconds, 0.6, 1.6);
    }

    [Fact]
    public async Task A_run_that_is_halfway_to_its_target_says_so()
    {
        var half = Runs.Directly(SweepFile.Parse(WithTarget)).Points[0].Bins / 2;
        await _runs.RunAsync($"{WithTarget}\nbins = {half}");

        // No lattice fits in this memory, so the run ends where it stands.
        var status = await _runs.RunAsync(WithTarget, _runs.Options() with { MemoryBytes = 1 });

        Assert.All([status, RunStatus.Read(_runs.PathOf("run"))], seen => Assert.InRange(seen.Fraction, 0.35, 0.65));
    }
}
