namespace HardcoreSpins;

/// <summary>What must be done to a link's far line to bring each site's partner to the site's own bit.</summary>
[Flags]
internal enum Alignment
{
    None = 0,
    Permute = 1,
    Rotate = 2,
}

/// <summary>The bonds of one direction between two lines. All places are bytes into the flood's bits or patterns.</summary>
/// <param name="Pattern">Three lines: the mask of this link's bits, the permutation of lanes and its inverse.</param>
internal readonly record struct Link(int Near, int Far, int Bonds, int Pattern, Alignment Alignment);

/// <summary>A link between two tiles. Its bonds are those of the near tile.</summary>
/// <param name="Shift">Across a tile's right edge, the bit of its last column. Otherwise 0.</param>
internal sealed record Border(Link Link, LinkTile NearTile, LinkTile FarTile, int Shift);

/// <summary>A box of the lattice, at most one word wide, whose bonds are found and flooded together.</summary>
internal sealed class LinkTile(int firstColumn, int columns, int members, int memberBytes, int bondBytes)
{
    public int FirstColumn { get; } = firstColumn;

    public int Columns { get; } = columns;

    /// <summary>The byte at which its lines of members begin.</summary>
    public int Members { get; } = members;

    public int MemberBytes { get; } = memberBytes;

    /// <summary>Of its lines of bonds, which follow those of the members.</summary>
    public int BondBytes { get; } = bondBytes;

    public RowBits[] Rows { get; set; } = [];

    /// <summary>By the row of cells, and then in the order of <see cref="Geometry.Bonds"/>.</summary>
    public RowBond[] Bonds { get; set; } = [];

    public TileFlooder? Flood { get; set; }

    public List<Border> Borders { get; } = [];

    /// <summary>Its bonds have been found for the current mirror. Like the next two, it is false between moves.</summary>
    public bool HasBonds;

    /// <summary>The cluster has reached it. A tile that only borders the cluster may have bonds and no members.</summary>
    public bool HasMembers;

    /// <summary>It has gained members since it was last flooded, and waits in the queue.</summary>
    public bool IsQueued;
}
