using System.Diagnostics;
using System.Text.Json;

namespace HardcoreSpins.Benchmarks;

/// <summary>
/// The C++ program, for XY spins at a point's Δ and L. It runs at the same time as our code and on the same core, in the
/// scheduler's slices of a few milliseconds, so that whatever else slows the core slows both alike.
/// </summary>
internal static class Baseline
{
    /// <summary>Repeats our work while the baseline runs, and compares the CPU times of the baseline's timed part.</summary>
    /// <param name="work">Returns how many units of work it did.</param>
    public static (double BaselineNanosecondsPerSpin, double NanosecondsPerUnit) Beside(
        Point point, double seconds, Func<long> work)
    {
        var clock = Stopwatch.StartNew();
        using var baseline = Start(point, seconds);
        List<(double Wall, double Cpu, long Units)> log = [];
        for (var units = 0L; !baseline.HasExited;)
        {
            for (var until = clock.Elapsed.TotalSeconds + 0.005; clock.Elapsed.TotalSeconds < until;)
                units += work();
            log.Add((clock.Elapsed.TotalSeconds, CpuTime.Own, units));
        }

        // What came before is the baseline's thermalization, and serves as ours.
        var last = log[^1];
        var first = log[Math.Max(0, log.FindLastIndex(entry => entry.Wall <= last.Wall - seconds))];
        return (NanosecondsPerSpin(baseline), 1e9 * (last.Cpu - first.Cpu) / (last.Units - first.Units));
    }

    /// <summary>The baseline's CPU time for a spin, over as long as another process lasts.</summary>
    public static double Beside(Point point, TimedProcess other)
    {
        List<double> rates = [];
        while (!other.HasExited)
        {
            using var baseline = Start(point, seconds: 2);
            rates.Add(1 / NanosecondsPerSpin(baseline));
        }
        return 1 / rates.Average();
    }

    /// <summary>The C++ program for any lattice and spin, alone on the core.</summary>
    public static (double NanosecondsPerSpin, double Cluster) OnGraph(Point point, double seconds)
    {
        var model = point.Model;
        using var baseline = new TimedProcess(
            Environment.GetEnvironmentVariable("GRAPH_BASELINE"),
            model.Geometry.Name, $"{model.Components}", $"{model.DeltaOverPi}", $"{point.Size.Length}", $"{seconds}");
        var cluster = JsonElement.Parse(baseline.Finish().Output).GetProperty("cluster_size").GetDouble();
        return (NanosecondsPerSpin(baseline), cluster);
    }

    private static TimedProcess Start(Point point, double seconds) =>
        new(Environment.GetEnvironmentVariable("BASELINE"), $"{point.Model.DeltaOverPi}", $"{point.Size.Length}", $"{seconds}");

    // It reports time by the clock, of which it had only a share.
    private static double NanosecondsPerSpin(TimedProcess baseline)
    {
        var (output, wall, cpu) = baseline.Finish();
        return JsonElement.Parse(output).GetProperty("ns_per_spin").GetDouble() * cpu / wall;
    }
}
