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
    private readonly AlignedBuffer<nint> _queue, _touched;
    private nint _queueEnd, _touchedCount;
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
        (_axis, _touchedCount, _queueEnd, _lazyStrips) = (axis, 0, 0, expectLarge ? 0 : StripsOfLargeCluster);
        var seed = _tiling.At(x, y);
        seed->Members[Tiling<TWords>.PlaceOf(y)] = 1UL << x;
        MakeReady(seed, Tiling<TWords>.StripOf(y));
        Grow(seed);
        for (nint next = 0; next < _queueEnd; next++)
        {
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
        // A strip holds the bonds to its right and below it, so a member on its top row needs the strip above as well.
        do
            TileFlood<TWords>.Flood(tile, _laneMasks.Start);
        while (tile->Ready != tile->Strips
            && MakeReady(tile,
                TileFlood<TWords>.StripsWithMembers(tile, ulong.MaxValue) | TileFlood<TWords>.StripsWithMembersOnTop(tile) >> 1));

        if (tile->ClosesRows && tile->ClosesColumns && tile->Ready == tile->Strips)
            return;

        // The same goes for the tiles to the left and above.
        ulong firstRow = tile->Members[0], lastRow = tile->Members[tile->LastRow];
        if (!tile->ClosesRows)
        {
            MakeReady(tile->Left, TileFlood<TWords>.StripsWithMembers(tile, 1));
            Enqueue(tile->Left, TileFlood<TWords>.CrossLeft(tile));
            Enqueue(tile->Right, TileFlood<TWords>.CrossRight(tile));
        }

        var above = tile->Above;
        MakeReady(above, above->LastStrip & (uint)-Unsafe.BitCast<bool, byte>(firstRow != 0));
        Enqueue(above, Join(ref above->Members[above->LastRow], firstRow & above->BondsOut));
        Enqueue(tile->Below, Join(ref tile->Below->Members[0], lastRow & tile->BondsOut));
    }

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
