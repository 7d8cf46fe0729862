using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// The reflect move a tile at a time: flood a tile, pass the cluster over its edges, and reflect when none grows.
/// </summary>
internal sealed unsafe class TileReflector<T, TRing, TLanes, TWords>
    where T : unmanaged, IBinaryInteger<T>
    where TRing : struct, IRingArithmetic<T>
    where TLanes : struct, ILanes<TLanes, T>
    where TWords : struct, ILanes<TWords, ulong>
{
    // A small cluster gets its bonds strip by strip. One that needs more strips than this gets whole tiles, which flood faster.
    private const int StripsOfLargeCluster = 16;

    private readonly SpinGrid<T> _grid;
    private readonly Tiling<TWords> _tiling;
    private readonly AlignedBuffer<ulong> _laneMasks = TileFlood<TWords>.LaneMasks();

    // The tiles that gained members and wait to be flooded, in a ring. It has a slot more than there are tiles, and a tile waits
    // at most once at a time, so the slot at its end is always free.
    private readonly AlignedBuffer<nint> _queue;
    private nint _queueEnd;

    // Each tile that has bonds in this move, once. Only these can have members, and they are cleared when the move ends.
    private readonly AlignedBuffer<nint> _touched;
    private nint _touchedCount;

    // How many more strips get their bonds one by one in this move. After that, whole tiles do.
    private int _lazyStrips;
    private uint _axis;

    public TileReflector(SpinGrid<T> grid)
    {
        _grid = grid;
        _tiling = new(grid.Width, grid.Length);
        _touched = new(_tiling.Count);
        _queue = new((int)BitOperations.RoundUpToPowerOf2((uint)_tiling.Count + 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Reflect(int x, int y, uint axis, bool expectLarge)
    {
        _axis = axis;
        _touchedCount = 0;
        _queueEnd = 0;
        _lazyStrips = expectLarge ? 0 : StripsOfLargeCluster;
        var seed = _tiling.At(x, y);
        Assumption.Assert(seed->Ready == 0 && seed->Queued == 0);
        seed->Members[Tiling<TWords>.PlaceOf(y)] = 1UL << x;
        MakeReady(seed, Tiling<TWords>.StripOf(y));
        Grow(seed);
        for (nint next = 0; next < _queueEnd; next++)
        {
            Assumption.Assert(_queueEnd - next < _queue.Length);
            var tile = (Tile*)_queue.Start[next & (_queue.Length - 1)];
            tile->Queued = 0;
            MakeReady(tile, TileFlood<TWords>.StripsWithMembers(tile, ulong.MaxValue));
            Grow(tile);
        }

        // Backwards, because the tiles that were touched last are still in the cache.
        var size = 0;
        for (var i = _touchedCount - 1; i >= 0; i--)
        {
            var tile = (Tile*)_touched.Start[i];
            var strips = TileFlood<TWords>.StripsWithMembers(tile, ulong.MaxValue);
            size += TileSpins<T, TRing, TLanes, TWords>.Reflect(_grid, tile, strips, axis);
            TileFlood<TWords>.Clear(tile);
            tile->Ready = 0;
        }
        return size;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow(Tile* tile)
    {
        do
            TileFlood<TWords>.Flood(tile, _laneMasks.Start);
        while (tile->Ready != tile->Strips && MakeReady(tile, StripsNeeded(tile)));

        if (tile->ClosesRows && tile->ClosesColumns && tile->Ready == tile->Strips)
            return;

        // The bonds to the left and upwards belong to the tiles there, which must be ready wherever a member touches them.
        ulong firstRow = tile->Members[0], lastRow = tile->Members[tile->LastRow];
        if (!tile->ClosesRows)
        {
            MakeReady(tile->Left, TileFlood<TWords>.StripsWithMembers(tile, 1));
            Enqueue(tile->Left, TileFlood<TWords>.CrossLeft(tile));
            Enqueue(tile->Right, TileFlood<TWords>.CrossRight(tile));
        }

        // The mask is all ones if the first row has a member, and spares a branch.
        var above = tile->Above;
        MakeReady(above, above->LastStrip & (uint)-Unsafe.BitCast<bool, byte>(firstRow != 0));
        Enqueue(above, Join(ref above->Members[above->LastRow], firstRow & above->BondsOut));
        Enqueue(tile->Below, Join(ref tile->Below->Members[0], lastRow & tile->BondsOut));
    }

    /// <summary>A strip holds the bonds that lead right and down, so a member on its top row needs the strip above too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint StripsNeeded(Tile* tile) =>
        TileFlood<TWords>.StripsWithMembers(tile, ulong.MaxValue) | TileFlood<TWords>.StripsWithMembersOnTop(tile) >> 1;

    /// <summary>Computes the bonds of any of these strips that lack them, and returns whether there were any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MakeReady(Tile* tile, uint strips)
    {
        if ((strips & ~tile->Ready) == 0)
            return false;
        FindBonds(tile, strips);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindBonds(Tile* tile, uint wanted)
    {
        Assumption.Assert((wanted & ~tile->Strips) == 0);
        Assumption.Assert(tile->Ready != 0 || _touchedCount < _touched.Length);
        if (tile->Ready == 0)
            _touched.Start[_touchedCount++] = (nint)tile;
        var strips = (_lazyStrips > 0 ? wanted : tile->Strips) & ~tile->Ready;
        _lazyStrips -= BitOperations.PopCount(strips);
        tile->Ready |= strips;
        TileSpins<T, TRing, TLanes, TWords>.FindBonds(_grid, tile, strips, _axis);
    }

    // Without a branch, which could not be predicted: the slot is always written, and kept only if the tile must wait.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue(Tile* tile, bool gained)
    {
        var joins = Unsafe.BitCast<bool, byte>(gained) & ~tile->Queued;
        tile->Queued |= joins;
        _queue.Start[_queueEnd & (_queue.Length - 1)] = (nint)tile;
        _queueEnd += joins;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Join(ref ulong row, ulong sites)
    {
        var gained = sites & ~row;
        row |= sites;
        return gained != 0;
    }
}
