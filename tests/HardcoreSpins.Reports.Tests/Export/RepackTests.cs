using System.ComponentModel;
using System.Diagnostics;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Tests;

/// <summary>The HDF5 exports, as the HDF Group's own tools see them.</summary>
public sealed class RepackTests : IDisposable
{
    private const string Missing = "h5repack was not found. On Debian: apt-get install hdf5-tools";

    private readonly TemporaryDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Theory]
    [InlineData(nameof(ExportFormat.Hdf5))]
    [InlineData(nameof(ExportFormat.Spins))]
    public async Task H5repack_compresses_an_export_and_changes_no_value(string format)
    {
        RequireTools();
        await StoredSweep.RunAsync(_directory.Root, """
            thermalization = 5, bins = 40, bin-size = 2, sizes = [8, 24], measure = [correlation, gradients]
            models = [{ delta = 0.6pi }, { N = 7, p-prime = 5 }]
            """);
        using var store = RunStore.OpenSnapshot(_directory.Root, damaged: null);
        var run = new RunAnalysis(new Provenance(store.Sweep), store);
        Exports.Write(_directory.PathOf("plain.h5"), Enum.Parse<ExportFormat>(format), run, store);

        // Without a filter or a layout to apply, h5repack copies each dataset as it is, and so proves nothing.
        Assert.Equal((0, ""), Run("h5repack", "-f", "GZIP=4", "plain.h5", "packed.h5"));

        Assert.Equal((0, ""), Run("h5diff", "plain.h5", "packed.h5"));
        Assert.Contains("DEFLATE", Run("h5dump", "--header", "--properties", "packed.h5").Output);
    }

    /// <summary>Without the tools the test is skipped, but fails in CI.</summary>
    private void RequireTools()
    {
        try
        {
            Run("h5repack", "--version");
        }
        catch (Win32Exception)
        {
            Assert.False(Environment.GetEnvironmentVariable("CI") == "true", Missing);
            Assert.Skip(Missing);
        }
    }

    private (int ExitCode, string Output) Run(string tool, params string[] arguments)
    {
        var start = new ProcessStartInfo(tool, arguments) { WorkingDirectory = _directory.Root, RedirectStandardOutput = true };
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output);
    }
}
