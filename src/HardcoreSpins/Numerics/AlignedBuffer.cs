using System.Runtime.CompilerServices;

namespace HardcoreSpins;

internal static class CacheLine
{
    /// <summary>The size of a cache line, which is also that of the widest vector.</summary>
    public const int Bytes = 64;

    public static unsafe bool StartsAt(void* address) => (nuint)address % Bytes == 0;
}

/// <summary>
/// Zeroed memory that starts on a cache line and never moves. It lives as long as this object, so whoever works through
/// <see cref="Start"/> ends with <see cref="GC.KeepAlive"/>.
/// </summary>
internal sealed unsafe class AlignedBuffer<T> where T : unmanaged
{
    private readonly byte[] _memory;

    public AlignedBuffer(int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        _memory = GC.AllocateArray<byte>(checked(length * sizeof(T) + CacheLine.Bytes), pinned: true);
        var address = (nuint)Unsafe.AsPointer(ref _memory[0]);
        Start = (T*)((address + CacheLine.Bytes - 1) / CacheLine.Bytes * CacheLine.Bytes);
        Length = length;
    }

    public T* Start { get; }

    public int Length { get; }

    public Span<T> Span => new(Start, Length);

    /// <summary>Whether so many elements from <paramref name="first"/> on lie inside the buffer.</summary>
    public bool Holds(T* first, nint count) => first >= Start && first + count <= Start + Length;
}
