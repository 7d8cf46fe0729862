using System.Text.Json;

namespace HardcoreSpins.Benchmarks;

/// <summary>One run of a C++ program. On the square lattice it has XY spins at the point's Δ, also for a clock model.</summary>
internal sealed record Baseline(double NanosecondsPerSpin, double Cluster)
{
    public static Baseline Run(Point point, double seconds)
    {
        var model = point.Model;
        string[] program = Kernel.Square.CanRun(point)
            ? [Environment.GetEnvironmentVariable("BASELINE")]
            : [Environment.GetEnvironmentVariable("GRAPH_BASELINE"), model.Geometry.Name, $"{model.Components}"];
        var (output, wall, cpu) = TimedProcess.Run([.. program, $"{model.DeltaOverPi}", $"{point.Size.Length}", $"{seconds}"]);
        var result = JsonElement.Parse(output);

        // It reports time by the clock, which also counts what else the core did.
        return new(result.GetProperty("ns_per_spin").GetDouble() * cpu / wall, result.GetProperty("cluster_size").GetDouble());
    }
}
