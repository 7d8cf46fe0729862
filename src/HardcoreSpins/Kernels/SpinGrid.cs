using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// The spins in memory. Each row starts on a cache line and is followed by a spare one, so that a vector may run past either
/// end of a row, and so that the rows of a wide lattice do not all fall into the same cache sets.
/// </summary>
internal sealed unsafe class SpinGrid<T> where T : unmanaged, IBinaryInteger<T>
{
    private readonly AlignedBuffer<T> _memory;

    public SpinGrid(Torus size, Ring ring)
    {
        var line = 64 / sizeof(T);
        (Width, Length, Shift) = (size.Width, size.Length, SpinFormat.Of(ring).Shift);
        (RingSize, HalfWindow) = ((uint)(ring.Size << Shift), ring.HalfWindow << Shift);
        Stride = (Width + line - 1) / line * line + line;
        _memory = new(line + (Length + Tile.StripRows - 1) * Stride);
        Origin = _memory.Start + line;
    }

    public int Width { get; }

    public int Length { get; }

    /// <summary>The distance from one row to the next, in spins.</summary>
    public int Stride { get; }

    public T* Origin { get; }

    /// <inheritdoc cref="SpinFormat.Shift"/>
    public int Shift { get; }

    /// <summary>The ring's size in stored units. A <see cref="FullRing{T}"/> ignores it.</summary>
    public uint RingSize { get; }

    /// <summary><see cref="Ring.HalfWindow"/> in stored units.</summary>
    public uint HalfWindow { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Row(int y) => Origin + (nint)y * Stride;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* RowAbove(int y) => Row((y == 0 ? Length : y) - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* RowBelow(int y) => Row(y + 1 == Length ? 0 : y + 1);

    public Span<T> RowSpan(int y) =>
        (uint)y < (uint)Length ? new(Row(y), Width) : throw new ArgumentOutOfRangeException(nameof(y));
}
