using System.Diagnostics;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

public sealed class LowPriorityTests
{
    [Theory]
    [InlineData(0.2, 0.2, 0, int.MaxValue)]
    [InlineData(1.1, 1, 0, 7)]
    [InlineData(8, 4, 0, 0)]
    [InlineData(20, 4, 0, 0)]
    [InlineData(8, 0.05, 4, int.MaxValue)]
    [InlineData(4, 2, 2, 6)]
    public void The_cores_that_ordinary_programs_wait_for_are_not_spare(double ready, double ordinary, double nice, int spare) =>
        Assert.Equal(spare, Demand.Spare(cores: 8, ready, ordinary, nice));

    [Fact]
    public void A_worker_without_a_seat_takes_no_more_than_the_share_of_its_niceness()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Elsewhere the system's priorities are enough.");
        var seats = new CoreThrottle(nice: 10, spareCores: _ => 0);

        seats.Run(() =>
        {
            seats.GiveWay(CancellationToken.None);
            var (began, clock) = (CoreThrottle.WorkedMilliseconds(), Stopwatch.StartNew());
            while (CoreThrottle.WorkedMilliseconds() < began + 100)
                seats.GiveWay(CancellationToken.None);

            // That is a tenth, and the last slice is not yet paid for.
            Assert.InRange(clock.ElapsedMilliseconds, 700, long.MaxValue);
        });
    }

    [Theory]
    [InlineData("sizes = [1024], models = [{ delta = 0.56pi }], measure = [vortices]")]
    [InlineData("sizes = [300], models = [{ lattice = triangular, delta = 0.55pi, sense = exclusion }]")]
    public void A_step_in_parts_is_the_same_step(string point)
    {
        var planned = SweepFile.Parse($"{point}, thermalization = 0, bin-size = 1").Points[0];
        var spec = new ChainSpec(1, planned.Point, planned.Schedule, 0);
        var (whole, parted, parts) = (new Chain(spec), new Chain(spec), 0);

        Assert.Equal(whole.Step()!.Means, parted.Step(() => parts++)!.Means);

        Assert.InRange(parts, 5, int.MaxValue);
        using MemoryStream first = new(), second = new();
        whole.Save(first);
        parted.Save(second);
        Assert.True(first.ToArray().AsSpan().SequenceEqual(second.ToArray()));
    }
}
