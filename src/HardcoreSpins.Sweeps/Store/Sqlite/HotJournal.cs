using System.Buffers.Binary;
using System.Numerics;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// The journal of a commit that is under way, or whose writer was killed. It holds the old text of each page that the commit
/// overwrites. SQLite would copy those back into the database; a reader must not, and reads them from here instead.
/// </summary>
/// <remarks>
/// The layout is that of "The Rollback Journal" in SQLite's "Database File Format". A journal has segments, each with a header
/// that fills a sector, and then records of a page's number, its text and a checksum. Until a commit begins, the header starts
/// with zeros, and the journal is not hot.
/// </remarks>
internal sealed class HotJournal
{
    private const int HeaderBytes = 28;
    private const int RecordCountOffset = 8;
    private const int NonceOffset = 12;
    private const int PageCountOffset = 16;
    private const int SectorBytesOffset = 20;
    private const int PageBytesOffset = 24;
    private const int ChecksumStride = 200;
    private const int LargestSize = 65536;

    private readonly string _path;
    private readonly Fingerprint _fingerprint;
    private readonly Dictionary<long, byte[]> _pagesByNumber = [];
    private int _pageBytes;

    private HotJournal(string path, Fingerprint fingerprint)
    {
        _path = path;
        _fingerprint = fingerprint;
    }

    /// <summary>The database's size before the commit. Null if the header is invalid, so that there is nothing to undo.</summary>
    public long? DatabaseBytes { get; private set; }

    /// <summary>While it is, every page of the database that is not in the journal is as it was before the commit.</summary>
    public bool IsStillThere => FingerprintAt(_path) == _fingerprint;

    private static ReadOnlySpan<byte> Magic => [0xd9, 0xd5, 0x05, 0xf9, 0x20, 0xa1, 0x63, 0xd7];

    public static string PathBeside(string database) => database + "-journal";

    public static bool IsBeside(string database) => FingerprintAt(PathBeside(database)) is not null;

    /// <summary>Null if the database has no hot journal.</summary>
    public static HotJournal? ReadBeside(string database)
    {
        var path = PathBeside(database);
        return IfPresent(path, file =>
        {
            if (FingerprintOf(file) is not { } fingerprint)
                return null;
            var journal = new HotJournal(path, fingerprint);
            journal.ReadSegments(file);
            return journal;
        });
    }

    /// <summary>False if the journal lacks these bytes of the database. SQLite never reads across the end of a page.</summary>
    public bool TryRead(Span<byte> bytes, long offset)
    {
        if (_pagesByNumber.Count == 0 || !_pagesByNumber.TryGetValue(offset / _pageBytes + 1, out var page))
            return false;
        var rest = page.AsSpan((int)(offset % _pageBytes));
        if (rest.Length < bytes.Length)
            return false;
        rest[..bytes.Length].CopyTo(bytes);
        return true;
    }

    private static Fingerprint? FingerprintAt(string path) => IfPresent(path, FingerprintOf);

    private static T? IfPresent<T>(string path, Func<FileStream, T?> read) where T : class
    {
        if (!File.Exists(path))
            return null;
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return read(file);
        }
        catch (IOException gone) when (gone is FileNotFoundException || FileErrors.IsStaleHandle(gone))
        {
            return null;
        }
        catch (Exception refused) when (FileErrors.IsRefusal(refused))
        {
            throw new StoreException($"{path} is needed to read the run, but cannot be read: {refused.Message}", refused);
        }
    }

    private static Fingerprint? FingerprintOf(FileStream file)
    {
        var header = new byte[HeaderBytes];
        TryFill(file, header);
        return header[0] == 0 ? null : new Fingerprint(Convert.ToHexString(header), file.Length);
    }

    private static bool TryFill(FileStream file, byte[] bytes) =>
        file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;

    private static uint NumberAt(byte[] bytes, int offset) => BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(offset));

    private static bool IsValidSize(uint bytes, uint smallest) =>
        bytes >= smallest && bytes <= LargestSize && BitOperations.IsPow2(bytes);

    private static uint Checksum(byte[] page, uint nonce)
    {
        var sum = nonce;
        for (var offset = page.Length - ChecksumStride; offset > 0; offset -= ChecksumStride)
            sum = unchecked(sum + page[offset]);
        return sum;
    }

    private void ReadSegments(FileStream file)
    {
        var header = new byte[HeaderBytes];
        if (!TryReadHeader(position: 0))
            return;
        // Only the first header's sizes count.
        var sectorBytes = NumberAt(header, SectorBytesOffset);
        var pageBytes = NumberAt(header, PageBytesOffset);
        if (!IsValidSize(sectorBytes, smallest: 32) || !IsValidSize(pageBytes, smallest: 512) || file.Length < sectorBytes)
            return;
        _pageBytes = (int)pageBytes;
        DatabaseBytes = (long)NumberAt(header, PageCountOffset) * pageBytes;

        long segment = 0;
        do
        {
            file.Position = segment + sectorBytes;
            if (!TryReadRecords(file, NumberAt(header, RecordCountOffset), NumberAt(header, NonceOffset)))
                return;
            segment = (file.Position + sectorBytes - 1) / sectorBytes * sectorBytes;
        }
        while (TryReadHeader(segment));

        bool TryReadHeader(long position)
        {
            file.Position = position;
            return TryFill(file, header) && header.AsSpan().StartsWith(Magic);
        }
    }

    /// <summary>False at a record that is not whole. The database was not yet changed for that one, or for any later.</summary>
    private bool TryReadRecords(FileStream file, uint count, uint nonce)
    {
        var number = new byte[sizeof(uint)];
        var checksum = new byte[sizeof(uint)];
        for (var record = 0u; record < count; record++)
        {
            var page = new byte[_pageBytes];
            var isComplete = TryFill(file, number) && TryFill(file, page) && TryFill(file, checksum);
            if (!isComplete || NumberAt(number, 0) == 0 || NumberAt(checksum, 0) != Checksum(page, nonce))
                return false;
            _pagesByNumber.TryAdd(NumberAt(number, 0), page);
        }
        return true;
    }

    /// <summary>The header holds a random number, so no two commits have the same.</summary>
    private sealed record Fingerprint(string Header, long Length);
}
