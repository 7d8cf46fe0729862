using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HardcoreSpins;

/// <summary>
/// The reflect move on a torus of up to 32 × 32 sites, for AVX-512. Two registers hold it all, a row a lane and a bit a site, so
/// the cluster grows round both boundaries in one loop, where tiles would hand it back and forth.
/// </summary>
internal sealed unsafe class SmallTorusReflector<T, TRing, TLanes>
    where T : unmanaged, IBinaryInteger<T>
    where TRing : struct, IRingArithmetic<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    public const int MaxSide = 32;

    private const int Half = MaxSide / 2;

    private readonly SpinGrid<T> _grid;

    // Five arrays with an entry for each row, and room for a vector's bits to be read past the last.
    private readonly AlignedBuffer<uint> _memory = new(5 * MaxSide + 1);
    private readonly uint* _right, _down, _rowAbove, _rowBelow, _members;

    public SmallTorusReflector(SpinGrid<T> grid)
    {
        _grid = grid;
        _right = _memory.Start;
        _down = _right + MaxSide;
        _rowAbove = _down + MaxSide;
        _rowBelow = _rowAbove + MaxSide;
        _members = _rowBelow + MaxSide;

        // Lanes past the last row are their own neighbours, and stay empty.
        for (var y = 0; y < MaxSide; y++)
        {
            _rowAbove[y] = (uint)(y < grid.Length ? (y + grid.Length - 1) % grid.Length : y);
            _rowBelow[y] = (uint)(y < grid.Length ? (y + 1) % grid.Length : y);
        }
    }

    public int Reflect(int x, int y, uint axis)
    {
        FindBonds(axis);
        Flood(x, y);
        return ReflectMembers(axis);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindBonds(uint axis)
    {
        int width = _grid.Width, lastVector = (width - 1) / TLanes.Count * TLanes.Count;
        TLanes size = Broadcast(_grid.RingSize), window = Broadcast(2 * _grid.HalfWindow);
        var top = Broadcast(TRing.Subtract(axis, _grid.RingSize - _grid.HalfWindow, _grid.RingSize));
        var lastSite = 1UL << (width - 1);
        uint* rights = _right, downs = _down;
        var below = _grid.Origin;
        nint stride = _grid.Stride, y = _grid.Length - 1;
        for (var row = _grid.Row((int)y); y >= 0; y--, below = row, row -= stride)
        {
            var edge = TRing.Subtract(top, TLanes.Load(row), size);
            var right = Bonds(edge, TLanes.Load(row + 1), window, size);
            var down = Bonds(edge, TLanes.Load(below), window, size);
            if (lastVector != 0)
            {
                edge = TRing.Subtract(top, TLanes.Load(row + Half), size);
                right |= Bonds(edge, TLanes.Load(row + Half + 1), window, size) << Half;
                down |= Bonds(edge, TLanes.Load(below + Half), window, size) << Half;
            }
            var around = Bonds(edge, TLanes.Broadcast(*row), window, size) << lastVector;
            rights[y] = (uint)(right & (lastSite - 1) | around & lastSite);
            downs[y] = (uint)(down & (2 * lastSite - 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flood(int x, int y)
    {
        var last = Vector512.Create((uint)_grid.Width - 1);
        var inside = Vector512.Create((1u << (_grid.Width - 1)) - 1);
        Vector512<uint> right0 = Vector512.Load(_right), right1 = Vector512.Load(_right + Half);
        Vector512<uint> down0 = Vector512.Load(_down), down1 = Vector512.Load(_down + Half);
        Vector512<uint> above0 = Vector512.Load(_rowAbove), above1 = Vector512.Load(_rowAbove + Half);
        Vector512<uint> below0 = Vector512.Load(_rowBelow), below1 = Vector512.Load(_rowBelow + Half);
        Vector512<uint> up0 = Rows(down0, down1, above0), up1 = Rows(down0, down1, above1);

        var seed = Vector512.Create(1u << x);
        var members0 = seed & Vector512.Equals(Vector512<uint>.Indices, Vector512.Create((uint)y));
        var members1 = seed & Vector512.Equals(Vector512<uint>.Indices, Vector512.Create((uint)(y - Half)));
        Vector512<uint> before0, before1;
        do
        {
            before0 = members0;
            before1 = members1;
            var next0 = Rows(before0, before1, above0) & up0 | Rows(before0, before1, below0) & down0;
            var next1 = Rows(before0, before1, above1) & up1 | Rows(before0, before1, below1) & down1;
            members0 = AlongRow(before0, right0, inside, last) | next0;
            members1 = AlongRow(before1, right1, inside, last) | next1;
        }
        while ((members0 ^ before0 | members1 ^ before1) != Vector512<uint>.Zero);
        members0.Store(_members);
        members1.Store(_members + Half);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ReflectMembers(uint axis)
    {
        TLanes size = Broadcast(_grid.RingSize), axes = Broadcast(axis);
        nint stride = _grid.Stride, width = _grid.Width;
        var (count, isWide) = (0, width > TLanes.Count);
        var row = _grid.Origin;
        for (uint* members = _members, end = members + _grid.Length; members < end; members++, row += stride)
        {
            count += BitOperations.PopCount(*members);

            // A vector of bytes is wider than a row, and its spare lanes must not take the next row's bits.
            ulong bits = *members;
            Reflect(row, TLanes.Count > MaxSide ? (byte*)&bits : (byte*)members, axes, size);
            if (isWide)
                Reflect(row + Half, (byte*)members + Half / 8, axes, size);
        }
        return count;
    }

    // A carry runs to the right end of each run of bonds; to the left and round the boundary go single steps.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<uint> AlongRow(
        Vector512<uint> members, Vector512<uint> bonds, Vector512<uint> inside, Vector512<uint> last)
    {
        var runs = bonds & inside;
        var rightwards = (members & runs) + runs ^ runs | Avx512F.ShiftRightLogicalVariable(members & bonds, last);
        var leftwards = (members >>> 1 | Avx512F.ShiftLeftLogicalVariable(members, last)) & bonds;
        return members | rightwards | leftwards;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<uint> Rows(Vector512<uint> first, Vector512<uint> second, Vector512<uint> which) =>
        Avx512F.PermuteVar16x32x2(first, which, second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Bonds(TLanes edge, TLanes neighbours, TLanes window, TLanes size) =>
        TLanes.AboveBits(TRing.Subtract(edge, neighbours, size), window);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Reflect(T* spins, byte* members, TLanes axis, TLanes size)
    {
        var old = TLanes.Load(spins);
        TLanes.SelectByBits(members, 0, TRing.Subtract(axis, old, size), old).Store(spins);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Broadcast(uint value) => TLanes.Broadcast(T.CreateTruncating(value));
}
