using HardcoreSpins.Sweeps;
using PureHDF;

namespace HardcoreSpins.Reports.Tests;

/// <summary>Exports that need a real store.</summary>
public sealed class StoredExportTests : IDisposable
{
    private readonly TemporaryDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Fact]
    public async Task Every_bond_of_every_lattice_and_spin_keeps_its_constraint_as_h5py_reads_it()
    {
        await StoredSweep.RunAsync(_directory.Root, """
            seed = 3, thermalization = 20, bins = 3, bin-size = 2, sizes = [3x6]
            plane { lattice = [square, triangular, honeycomb, kagome], sizes = [6] }
            box { lattice = cubic, sizes = [4x4x6] }
            models = [
              ${plane} { delta = 0.6pi, components = [2, 3, 4] }
              ${plane} { delta = 0.6pi, components = [2, 3], sense = exclusion }
              ${plane} { N = [7, 8], p-prime = 5, sense = inclusion }
              ${plane} { N = 7, p-prime = 4 }
              ${box} { delta = 0.6pi, components = [2, 4] }
              ${box} { N = 5, p-prime = 2, replicas = 2 }
              { lattice = kagome, delta = 0.4pi }
            ]
            """);
        using var store = RunStore.OpenSnapshot(_directory.Root, damaged: null);

        Exports.Write(_directory.PathOf("spins.h5"), ExportFormat.Spins, new(new Provenance(store.Sweep), store), store);

        var script = Repository.PathOf("tests", "HardcoreSpins.Reports.Tests", "Export", "check_spins.py");
        Assert.Contains("37 chains keep their constraints", Python.Run(script, _directory.Root));
    }

    [Fact]
    public void The_old_bins_and_spins_are_exported_until_the_new_ones_overtake_them()
    {
        StoredSweep.CopyRemeasured(_directory.Root);
        using var store = RunStore.OpenSnapshot(_directory.Root, damaged: null);
        var run = new RunAnalysis(new Provenance(store.Sweep), store);

        run.WriteAll(_directory);
        Exports.Write(_directory.PathOf("spins.h5"), ExportFormat.Spins, run, store);

        var lines = File.ReadAllLines(_directory.PathOf("bins.csv"));
        Assert.False(run.IsComplete);
        Assert.Equal(1 + 4 * 30, lines.Length);
        Assert.Contains("bonds_0", lines[0]);
        Assert.DoesNotContain(lines, line => line.Contains("clusters", StringComparison.Ordinal));
        using var spins = H5File.OpenRead(_directory.PathOf("spins.h5"));
        Assert.Equal(5 + 30 * 2, spins.Group("/spins/xy_inclusion_0.5_8x8/replica_0").Attribute("steps").Read<long>());
    }
}
