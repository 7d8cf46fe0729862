using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HardcoreSpins;

/// <summary>
/// The rows of a lattice that were last asked for, as vectors of points on the ring. The measurements that use it work in
/// integers, so the vector width cannot change their results.
/// </summary>
/// <param name="capacity">So many rows stay valid together.</param>
internal sealed class RowCache(int width, int capacity)
{
    private readonly uint[] _inside = [.. Enumerable.Repeat(uint.MaxValue, width), .. new uint[Vector<uint>.Count]];

    // The latest first.
    private readonly (int Row, uint[] Spins)[] _rows =
        [.. Enumerable.Range(0, capacity).Select(_ => (-1, new uint[1 + width + Vector<uint>.Count]))];

    /// <summary>The spins from x on, for x from −1 to the width. Those just outside are the periodic images.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<uint> At(uint[] row, int x) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(row), (nuint)(x + 1));

    /// <summary>All ones in the lanes that lie on the lattice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<uint> Inside(int x) => new(_inside, x);

    /// <summary>Call this whenever the spins may have moved.</summary>
    public void Forget()
    {
        foreach (ref var entry in _rows.AsSpan())
            entry.Row = -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint[] Read(Lattice lattice, int row)
    {
        var (rows, place) = (_rows, 0);
        while (place < rows.Length - 1 && rows[place].Row != row)
            place++;
        var (held, spins) = rows[place];
        if (held != row)
        {
            lattice.ReadRow(row, spins.AsSpan(1));
            (spins[0], spins[width + 1]) = (spins[width], spins[1]);
        }
        for (; place > 0; place--)
            rows[place] = rows[place - 1];
        rows[0] = (row, spins);
        return spins;
    }
}

/// <summary>The step from one spin to another, counted from the lowest that can occur: 0 to twice the longest.</summary>
internal readonly struct StepLanes(Ring ring, uint longest)
{
    private readonly Vector<uint> _size = new((uint)ring.Size);
    private readonly Vector<uint> _lowest = new(ring.Subtract(0, longest));

    /// <summary>a − b on a ring. The XY ring's size is 0 as a 32-bit number, which leaves the modulo to the overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<uint> Subtract(Vector<uint> a, Vector<uint> b, Vector<uint> size) => Vector.Min(a - b, a - b + size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<uint> Between(Vector<uint> from, Vector<uint> to) => Subtract(Subtract(to, from, _size), _lowest, _size);
}
