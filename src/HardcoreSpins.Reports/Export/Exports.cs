using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports;

internal enum ExportFormat
{
    Carlo,
    Hdf5,
    Bins,
    Spins,
    Slots,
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
        switch (format)
        {
            case ExportFormat.Carlo:
                CarloExport.Write(stream, run);
                break;
            case ExportFormat.Hdf5:
                Hdf5Export.Write(stream, run);
                break;
            case ExportFormat.Bins:
                BinsExport.Write(stream, run);
                break;
            case ExportFormat.Spins:
                ArgumentNullException.ThrowIfNull(snapshot);
                SpinsExport.Write(stream, run, snapshot);
                break;
            case ExportFormat.Slots:
                SlotsExport.Write(stream, run);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(format));
        }
    }
}
