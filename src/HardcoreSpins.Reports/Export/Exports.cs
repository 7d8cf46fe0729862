using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports;

internal enum ExportFormat
{
    Carlo,
    Hdf5,
    Bins,
    Spins,
}

internal static class Exports
{
    /// <summary>Replaces a file atomically.</summary>
    public static void Write(string path, ExportFormat format, RunAnalysis run, RunStore? snapshot = null) =>
        AtomicFile.Write(path, stream => Write(stream, format, run, snapshot));

    /// <param name="stream">For HDF5 and spins, one that can seek and be read.</param>
    /// <param name="snapshot">Holds the checkpoints, which only the spins need.</param>
    public static void Write(Stream stream, ExportFormat format, RunAnalysis run, RunStore? snapshot = null)
    {
        Action<Stream, RunAnalysis> write = format switch
        {
            ExportFormat.Carlo => CarloExport.Write,
            ExportFormat.Hdf5 => Hdf5Export.Write,
            ExportFormat.Bins => BinsExport.Write,
            _ => (_, _) => SpinsExport.Write(stream, run, snapshot ?? throw new ArgumentNullException(nameof(snapshot))),
        };
        write(stream, run);
    }
}
