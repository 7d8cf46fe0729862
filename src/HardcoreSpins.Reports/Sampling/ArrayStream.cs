using System.Runtime.InteropServices;
using HardcoreSpins.Reports.Dashboard;

namespace HardcoreSpins.Reports;

/// <summary>
/// What the program sends through a pipe: a line of JSON that describes some arrays, and then their numbers as they lie in
/// memory, row after row. Any number of these may follow each other.
/// </summary>
internal static class ArrayStream
{
    private const int RowsAtATime = 4096;

    public static void WriteHeader(this Stream stream, object header) => stream.Write([.. Json.Bytes(header), (byte)'\n']);

    public static void WriteNumbers<T>(this Stream stream, T[] numbers) where T : unmanaged =>
        stream.Write(MemoryMarshal.AsBytes(numbers.AsSpan()));

    public static void WriteRows<T>(this Stream stream, IEnumerable<T[]> rows) where T : unmanaged
    {
        foreach (var batch in rows.Chunk(RowsAtATime))
            stream.WriteNumbers<T>([.. batch.SelectMany(row => row)]);
    }
}
