using System.Runtime.InteropServices;

namespace HardcoreSpins;

/// <summary>
/// A rectangle of the lattice during one move, a bit a site: up to 64 sites wide, and as many strips of eight rows high as a
/// vector has 64-bit lanes. Row r of strip s is lane s of vector r, so eight registers hold the whole tile.
/// </summary>
[StructLayout(LayoutKind.Sequential, Size = 3 * ArrayBytes + 128)]
internal unsafe struct Tile
{
    public const int MaxWidth = 64, StripRows = 8;

    /// <summary>The size of each array of rows, and so the distance from one to the next.</summary>
    public const int ArrayBytes = MaxWords * sizeof(ulong);

    private const int MaxWords = 8 * StripRows;

    /// <summary>The sites that are known to be in the cluster. All zero between moves.</summary>
    public fixed ulong Members[MaxWords];

    /// <summary>Sites with a bond to the right. The last site's leads to <see cref="Right"/>.</summary>
    public fixed ulong BondsRight[MaxWords];

    /// <summary>Sites with a bond to the row below, as far as the tile's own flood follows it.</summary>
    public fixed ulong BondsDown[MaxWords];

    /// <summary>Sites of the last row with a bond to <see cref="Below"/>.</summary>
    public ulong BondsOut;

    public Tile* Left, Right, Above, Below;

    /// <summary>The first site's coordinates, and the tile's extent in sites.</summary>
    public int X, Y, Width, Rows;

    /// <summary>The place of the last row in the arrays.</summary>
    public int LastRow;

    /// <summary>A bit for each strip that the tile has, and for its last strip alone.</summary>
    public uint Strips, LastStrip;

    /// <summary>A bit for each strip whose bonds were computed for this move. The others hold old bonds.</summary>
    public uint Ready;

    /// <summary>Whether the torus just fills the tile's words or lanes, so that a rotation closes it.</summary>
    public bool ClosesRows, ClosesColumns;

    /// <summary>1 while the tile waits to be flooded, otherwise 0.</summary>
    public int Queued;
}
