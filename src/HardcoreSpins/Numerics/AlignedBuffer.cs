using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// Zeroed memory that starts on a cache line and never moves. It lives as long as this object, so whoever works through
/// <see cref="Start"/> ends with <see cref="GC.KeepAlive"/>.
/// </summary>
internal sealed unsafe class AlignedBuffer<T> where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly byte[] _memory;

    public AlignedBuffer(int length)
    {
        _memory = GC.AllocateArray<byte>(checked(length * sizeof(T) + CacheLine), pinned: true);
        Start = (T*)(((nuint)Unsafe.AsPointer(ref _memory[0]) + CacheLine - 1) & ~(nuint)(CacheLine - 1));
        Length = length;
    }

    public T* Start { get; }

    public int Length { get; }

    public Span<T> Span => new(Start, Length);
}
