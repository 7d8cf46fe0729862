using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

internal enum ExportFormat
{
    Carlo,
    Hdf5,
    Bins,
}

internal static class Exports
{
    /// <summary>Replaces a file atomically.</summary>
    public static void Write(string path, ExportFormat format, RunAnalysis run) =>
        AtomicFile.Write(path, stream => Write(stream, format, run));

    /// <param name="stream">For HDF5, one that can seek and be read.</param>
    public static void Write(Stream stream, ExportFormat format, RunAnalysis run)
    {
        Action<Stream, RunAnalysis> write = format switch
        {
            ExportFormat.Carlo => CarloExport.Write,
            ExportFormat.Hdf5 => Hdf5Export.Write,
            _ => BinsExport.Write,
        };
        write(stream, run);
    }
}
