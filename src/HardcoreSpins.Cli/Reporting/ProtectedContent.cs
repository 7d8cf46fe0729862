using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>Recognizes the files that no output may replace, whatever they are called.</summary>
internal static class ProtectedContent
{
    public const string Sweep = "a sweep file";
    public const string Key = "a cluster key";
    public const string Database = "a database, such as a run's store";

    private const int HeaderBytes = 16;

    /// <summary>What the file is, in words for a message; null if it may be replaced, or if there is none.</summary>
    /// <exception cref="UnauthorizedAccessException">The file cannot be read.</exception>
    public static string? Of(string path)
    {
        var file = new FileInfo(WrittenFiles.TargetOf(path));
        // A pipe has no length either, and reading it would wait for ever.
        if (!file.Exists || file.Length == 0)
            return null;

        using var stream = file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        var mayBeSweep = file.Length <= SweepLimits.FileBytes;
        var buffer = new byte[mayBeSweep ? file.Length : HeaderBytes];
        var bytes = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        if (bytes.StartsWith("SQLite format 3\0"u8))
            return Database;
        if (IsPkcs12(bytes))
            return Key;
        return mayBeSweep && SweepRecognizer.IsSweep(bytes) ? Sweep : null;
    }

    // A key is in PKCS#12: an ASN.1 sequence, with a length of two bytes or an open one, whose first item is the version, 3.
    // Loading it instead would need the system's cryptography, which a command without a cluster can do without.
    private static bool IsPkcs12(ReadOnlySpan<byte> bytes) =>
        bytes is [0x30, 0x82, _, _, 0x02, 0x01, 0x03, ..] or [0x30, 0x80, 0x02, 0x01, 0x03, ..];
}
