using System.Text.Json;

namespace HardcoreSpins.Benchmarks;

/// <summary>One run of a C++ program. On the square lattice it has XY spins at the point's Δ, also for a clock model.</summary>
internal sealed record Baseline(double NanosecondsPerSpin, double Cluster)
{
    public static Baseline Run(Point point, double seconds)
    {
        var (output, wall, cpu) = point.Model.Geometry.IsTuned ? OnTunedLattice(point, seconds) : OnEdges(point, seconds);
        var result = JsonElement.Parse(output);

        // It reports time by the clock, which also counts what else the core did.
        return new(result.GetProperty("ns_per_spin").GetDouble() * cpu / wall, result.GetProperty("cluster_size").GetDouble());
    }

    private static (string, double, double) OnTunedLattice(Point point, double seconds)
    {
        var model = point.Model;
        string[] program = Kernel.Square.CanRun(point)
            ? [Environment.GetEnvironmentVariable("BASELINE")]
            : [Environment.GetEnvironmentVariable("GRAPH_BASELINE"), model.Geometry.Name, $"{model.Components}"];
        return TimedProcess.Run([.. program, $"{model.DeltaOverPi}", $"{point.Size.Length}", $"{seconds}"]);
    }

    /// <summary>
    /// XY spins on one sample. Sites are numbered cell by cell, which keeps neighbours close in the baseline's memory.
    /// </summary>
    private static (string, double, double) OnEdges(Point point, double seconds)
    {
        var width = point.Size.Width;
        var basis = point.Model.Geometry.Basis.Count;
        var bonds = SiteGraph.Of(point, new(Seed: 1)).Bonds().Select(bond => $"{Number(bond.Site)} {Number(bond.Other)}");
        var file = Path.GetTempFileName();
        try
        {
            File.WriteAllLines(file, bonds.Prepend($"{point.Sites}"));
            return TimedProcess.Run(
                "bash", "-c", "exec \"$EDGE_BASELINE\" reflect $0 $1 < \"$2\"", $"{point.Model.DeltaOverPi}", $"{seconds}", file);
        }
        finally
        {
            File.Delete(file);
        }

        int Number(int site) => (site / width / basis * width + site % width) * basis + site / width % basis;
    }
}
