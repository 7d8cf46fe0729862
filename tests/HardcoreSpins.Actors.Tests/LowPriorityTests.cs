using System.Collections.Concurrent;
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
    public void The_cores_that_ordinary_programs_wait_for_are_not_spare(double ready, double ordinary, double nice, int spare)
    {
        var used = Enumerable.Range(0, 8).ToDictionary(core => core, _ => new CoreTimes(ordinary / 8, nice / 8));

        Assert.Equal(spare, CoreDemand.Estimate(used, AllowedCores.Parse("0-7"), ready, ownSeconds: 0, seconds: 1));
    }

    // One second of a machine with four cores, on which the workers have taken all that was left of cores 0 and 1.
    [Theory]
    [InlineData("0-1", 1, "50 0 0 0", 1)]
    [InlineData("0-1", 2, "50 50 0 0", 0)]
    [InlineData("0-1", 3, "50 0 100 100", 1)]
    [InlineData("0-1", 2, "0 0 100 100", int.MaxValue)]
    [InlineData("0-1", 100, "2 2 100 100", int.MaxValue)]
    [InlineData("0-3", 1, "50 0 0 0", 3)]
    [InlineData("2,5,8-9", 1, "50 0 0 0", 3)]
    [InlineData("", 1, "50 0 0 0", 3)]
    public void Only_the_cores_that_the_process_may_use_count(string allowed, double ready, string ordinaryTicks, int spare)
    {
        int[] ordinary = [.. ordinaryTicks.Split(' ').Select(int.Parse)];
        int[] own = [100 - ordinary[0], 100 - ordinary[1], 0, 0];
        var cores = ordinary.Select((ticks, core) => $"cpu{core} {ticks} {own[core]} 0 0 0");
        var used = CoreTimes.Parse([$"cpu  {ordinary.Sum()} {own.Sum()} 0 0 0", .. cores, "intr 1"]);

        Assert.Equal(spare, CoreDemand.Estimate(used, AllowedCores.Parse(allowed), ready, own.Sum() / 100.0, seconds: 1));
    }

    [Fact]
    public void The_allowed_cores_and_their_times_are_read_from_this_system()
    {
        if (!OperatingSystem.IsLinux())
        {
            Assert.Skip("Elsewhere the system's priorities are enough.");
            return;
        }
        using var process = Process.GetCurrentProcess();
        var mask = (long)process.ProcessorAffinity;

        Assert.Equal(
            Enumerable.Range(0, 64).Where(core => (mask >> core & 1) == 1),
            AllowedCores.OfThisThread().Where(core => core < 64).Order());
        Assert.Contains(CoreTimes.Parse(File.ReadLines("/proc/stat")).Values, core => core.Ordinary > 0);
    }

    [Fact]
    public void Work_beyond_the_room_for_threads_waits_its_turn()
    {
        List<string> warnings = [];
        ConcurrentBag<int> threadOfEachWork = [];
        using var release = new ManualResetEventSlim();
        using (var threads = new OwnThreads("worker", warnings.Add, mostThreads: 2))
        {
            for (var work = 0; work < 5; work++)
                threads.Run(release.Wait, ended: _ => threadOfEachWork.Add(Environment.CurrentManagedThreadId));
            release.Set();
        }

        Assert.Equal(5, threadOfEachWork.Count);
        Assert.InRange(threadOfEachWork.Distinct().Count(), 1, 2);
        Assert.Contains("room for only 2 workers", warnings[0]);
    }

    [Fact]
    public void A_worker_without_a_core_takes_no_more_than_the_share_of_its_niceness()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Elsewhere the system's priorities are enough.");
        var throttle = new CoreThrottle(nice: 10, spareCores: _ => 0);

        throttle.Run(() =>
        {
            throttle.GiveWay(CancellationToken.None);
            var (began, clock) = (CoreThrottle.WorkedMilliseconds(), Stopwatch.StartNew());
            while (CoreThrottle.WorkedMilliseconds() < began + 100)
                throttle.GiveWay(CancellationToken.None);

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
