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
        Width = size.Width;
        Length = size.Length;
        Shift = SpinFormat.Of(ring).Shift;
        RingSize = (uint)(ring.Size << Shift);
        HalfWindow = ring.HalfWindow << Shift;

        // One line lies before the first row, and spare rows after the last fill up the last strip of a tile.
        var spinsPerLine = CacheLine.Bytes / sizeof(T);
        var linesPerRow = (Width + spinsPerLine - 1) / spinsPerLine;
        Stride = (linesPerRow + 1) * spinsPerLine;
        _memory = new(spinsPerLine + (Length + Tile.StripRows - 1) * Stride);
        Origin = _memory.Start + spinsPerLine;

        Assumption.Check(size.Dimensions == 2 && ring.Twist == 0);
        Assumption.Check(SpinFormat.Of(ring).Bytes == sizeof(T));
        Assumption.Check(CacheLine.StartsAt(Row(0)) && CacheLine.StartsAt(Row(1)));
        Assumption.Check(Holds(Row(0) - spinsPerLine, spinsPerLine) && Holds(Row(Length - 1), Width + spinsPerLine));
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

    /// <summary>The <see cref="RingConstraint.Reach"/>, negated, in stored units. The square lattice has no twist.</summary>
    public uint MinusReach => RingSize - HalfWindow;

    /// <summary>The <see cref="RingConstraint.Width"/> in stored units.</summary>
    public uint WindowWidth => RingConstraint.Width(HalfWindow);

    /// <summary>Whether so many places lie in the grid's memory, its padding included.</summary>
    public bool Holds(T* first, nint count) => _memory.Holds(first, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Row(int y) => Origin + (nint)y * Stride;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* RowAbove(int y) => Row((y == 0 ? Length : y) - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* RowBelow(int y) => Row(y + 1 == Length ? 0 : y + 1);

    public Span<T> RowSpan(int y) =>
        (uint)y < (uint)Length ? new(Row(y), Width) : throw new ArgumentOutOfRangeException(nameof(y));
}
