using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HardcoreSpins;

/// <summary>
/// Walks down a lattice with two neighbouring rows in view, as vectors of points on the ring. The measurements that use it
/// work in integers, so the vector width cannot change their results.
/// </summary>
internal sealed class RowPair(int width)
{
    private readonly uint[] _inside = [.. Enumerable.Repeat(uint.MaxValue, width), .. new uint[Vector<uint>.Count]];
    private uint[] _row = new uint[width + Vector<uint>.Count];
    private uint[] _next = new uint[width + Vector<uint>.Count];

    /// <summary>a − b on a ring. The XY ring's size is 0 as a 32-bit number, which leaves the modulo to the overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<uint> Subtract(Vector<uint> a, Vector<uint> b, Vector<uint> size) => Vector.Min(a - b, a - b + size);

    /// <summary>Shows rows y and y + 1. Call it with y = 0, 1, 2, … in turn.</summary>
    public View MoveTo(Lattice lattice, int y)
    {
        if (y == 0)
            Read(lattice, 0, _next);
        (_row, _next) = (_next, _row);
        Read(lattice, y + 1 == lattice.Size.Length ? 0 : y + 1, _next);
        return new View(_row, _next, _inside);
    }

    private void Read(Lattice lattice, int y, uint[] row)
    {
        lattice.ReadRow(y, row);
        row[width] = row[0];
    }

    /// <summary>The four corners of the plaquettes from x on, for any x below the width.</summary>
    public readonly ref struct View(uint[] row, uint[] next, uint[] inside)
    {
        private readonly ref uint _row = ref MemoryMarshal.GetArrayDataReference(row);
        private readonly ref uint _next = ref MemoryMarshal.GetArrayDataReference(next);
        private readonly ref uint _inside = ref MemoryMarshal.GetArrayDataReference(inside);

        public Vector<uint> Site(int x) => Vector.LoadUnsafe(ref _row, (nuint)x);

        public Vector<uint> Right(int x) => Vector.LoadUnsafe(ref _row, (nuint)x + 1);

        public Vector<uint> Below(int x) => Vector.LoadUnsafe(ref _next, (nuint)x);

        public Vector<uint> Diagonal(int x) => Vector.LoadUnsafe(ref _next, (nuint)x + 1);

        /// <summary>All ones in the lanes that lie on the lattice.</summary>
        public Vector<uint> Inside(int x) => Vector.LoadUnsafe(ref _inside, (nuint)x);
    }
}

/// <summary>The step from one spin to a neighbour, counted from the lowest that is allowed: 0 to twice the half window.</summary>
internal readonly struct StepLanes(Ring ring)
{
    private readonly Vector<uint> _size = new((uint)ring.Size);
    private readonly Vector<uint> _lowest = new(ring.Subtract(0, ring.HalfWindow));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<uint> Between(Vector<uint> from, Vector<uint> to) =>
        RowPair.Subtract(RowPair.Subtract(to, from, _size), _lowest, _size);
}
