using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>The tiles that cover a torus, linked to their neighbours. On a small torus a tile is its own neighbour.</summary>
internal sealed unsafe class Tiling<TWords> where TWords : struct, ILanes<TWords, ulong>
{
    private readonly AlignedBuffer<Tile> _tiles;
    private readonly int _tilesPerRow;

    public Tiling(int width, int length)
    {
        Assumption.Check(MaxRows * sizeof(ulong) <= Tile.ArrayBytes);
        _tilesPerRow = (width + Tile.MaxWidth - 1) / Tile.MaxWidth;
        _tiles = new(_tilesPerRow * ((length + MaxRows - 1) / MaxRows));
        for (var y = 0; y < length; y += MaxRows)
        {
            for (var x = 0; x < width; x += Tile.MaxWidth)
            {
                var tile = At(x, y);
                tile->X = x;
                tile->Y = y;
                tile->Width = Math.Min(Tile.MaxWidth, width - x);
                tile->Rows = Math.Min(MaxRows, length - y);
                tile->Left = At((x + width - 1) % width, y);
                tile->Right = At((x + tile->Width) % width, y);
                tile->Above = At(x, (y + length - 1) % length);
                tile->Below = At(x, (y + tile->Rows) % length);
                tile->LastRow = PlaceOf(tile->Rows - 1);
                tile->LastStrip = StripOf(tile->Rows - 1);
                tile->Strips = 2 * tile->LastStrip - 1;
                tile->ClosesRows = width == Tile.MaxWidth;
                tile->ClosesColumns = length == MaxRows;
                Assumption.Check(_tiles.Holds(tile, 1) && CacheLine.StartsAt(tile->Members));
                Assumption.Check((byte*)tile->BondsDown - (byte*)tile->BondsRight == Tile.ArrayBytes);
            }
        }
    }

    public static int MaxRows => Tile.StripRows * TWords.Count;

    public int Count => _tiles.Length;

    /// <summary>Where a row of the lattice lies in its tile's arrays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int PlaceOf(int y) => (int)((uint)y % Tile.StripRows * TWords.Count + (uint)y % (uint)MaxRows / Tile.StripRows);

    /// <summary>The bit of the strip that holds a row of the lattice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint StripOf(int y) => 1u << (int)((uint)y % (uint)MaxRows / Tile.StripRows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tile* At(int x, int y) => _tiles.Start + (uint)y / (uint)MaxRows * (uint)_tilesPerRow + (uint)x / Tile.MaxWidth;
}
