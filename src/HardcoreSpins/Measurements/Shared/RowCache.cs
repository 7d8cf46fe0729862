using System.Diagnostics;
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

    // The row that was used last comes first. Row −1 is none.
    private readonly (int Row, uint[] Spins)[] _rows =
        [.. Enumerable.Range(0, capacity).Select(_ => (-1, new uint[1 + width + Vector<uint>.Count]))];

    /// <summary>The spins from x on, for x from −1 to the width. Those just outside are the periodic images.</summary>
    /// <param name="row">From <see cref="Read"/>, which has room for a whole vector at every such x. Nothing is checked.</param>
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
        Debug.Assert(lattice.Size.Width == width);

        // Find the row, or else take over the buffer of the one that was used longest ago. Then move it to the front.
        var rows = _rows;
        var place = 0;
        while (place < rows.Length - 1 && rows[place].Row != row)
            place++;
        var (held, spins) = rows[place];
        if (held != row)
        {
            lattice.ReadRow(row, spins.AsSpan(1));
            spins[0] = spins[width];
            spins[width + 1] = spins[1];
        }
        for (; place > 0; place--)
            rows[place] = rows[place - 1];
        rows[0] = (row, spins);
        return spins;
    }
}
