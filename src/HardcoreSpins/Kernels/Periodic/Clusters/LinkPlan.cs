using System.Runtime.InteropServices;

namespace HardcoreSpins;

/// <summary>A lattice as bits, derived from its geometry's table.</summary>
/// <remarks>
/// <para>
/// A <i>word</i> has a bit for each site in part of a row, and a <i>line</i> is a vector of words. A <i>block</i> is the columns
/// of one word, a <i>box</i> is a group of rows, and a <i>tile</i> is where the two meet. A tile's bits are its lines of members,
/// followed by its lines of bonds.
/// </para>
/// <para>
/// Each lane takes a run of a tile's rows, so most bonds join equal lanes of two lines. Grouping all bonds by their two lines
/// gives the <i>links</i>, and with that the periodic boundaries and uneven sides need no code of their own.
/// </para>
/// </remarks>
internal sealed class LinkPlan
{
    private readonly RowLayout _layout;
    private readonly int _wordBytes, _lanes, _lineBytes, _blocks;
    private readonly Bond[] _bonds;

    // Of each row of sites.
    private readonly (int Box, int Line, int Lane)[] _places;

    // Many links have the same pattern, which is kept once.
    private readonly Dictionary<(ulong Bits, UInt128 Partners), int> _knownPatterns = [];
    private readonly List<byte> _patterns = [];

    public LinkPlan(RowLayout layout, int wordBytes, int lanes)
    {
        // A link's partners are a byte for each lane in one number.
        Assumption.Check(lanes <= 16 && wordBytes is sizeof(uint) or sizeof(ulong));
        var map = layout.Sites;
        var wordBits = 8 * wordBytes;
        _layout = layout;
        _wordBytes = wordBytes;
        _lanes = lanes;
        _lineBytes = wordBytes * lanes;
        _bonds = map.Geometry.RightwardBonds();
        _blocks = (map.Width + wordBits - 1) / wordBits;
        _places = new (int, int, int)[map.Rows];

        List<LinkTile> tiles = [];
        var boxes = Boxes(layout.Size);
        foreach (var (box, cellRows) in boxes.Index())
        {
            var cellRowsPerLane = (cellRows.Length + lanes - 1) / lanes;
            var memberLines = cellRowsPerLane * SitesPerCell;
            var bondLines = cellRowsPerLane * _bonds.Length;
            foreach (var (i, row) in RowsOf(cellRows).Index())
                _places[row] = (box, Line: i % memberLines, Lane: i / memberLines);
            for (var column = 0; column < map.Width; column += wordBits)
            {
                var columns = Math.Min(wordBits, map.Width - column);
                tiles.Add(new(column, columns, Bytes, memberLines * _lineBytes, bondLines * _lineBytes));
                Bytes += (memberLines + bondLines) * _lineBytes;
            }
        }

        Tiles = [.. tiles];
        foreach (var (index, tile) in Tiles.Index())
        {
            var (box, block) = Math.DivRem(index, _blocks);
            tile.Rows = [.. RowsOf(boxes[box]).Select(row => MembersOf(tile, row))];
            var partners = GroupBonds(tile, block, boxes[box]);
            AddLinks(tile, partners);
        }
    }

    /// <summary>By box, and then by block.</summary>
    public LinkTile[] Tiles { get; }

    /// <summary>Of all members and bonds.</summary>
    public int Bytes { get; }

    public int ScratchBytes { get; private set; }

    public ReadOnlySpan<byte> Patterns => CollectionsMarshal.AsSpan(_patterns);

    private int SitesPerCell => _layout.Sites.Geometry.Basis.Count;

    /// <summary>A site's tile, and the byte at which its word of members begins.</summary>
    public (LinkTile Tile, int Word) Locate(int x, int row)
    {
        var (box, line, lane) = _places[row];
        var tile = Tiles[box * _blocks + x / (8 * _wordBytes)];
        return (tile, tile.Members + line * _lineBytes + lane * _wordBytes);
    }

    private IEnumerable<int> RowsOf(int[] cellRows) =>
        cellRows.SelectMany(cellRow => Enumerable.Range(cellRow * SitesPerCell, SitesPerCell));

    private RowBits MembersOf(LinkTile tile, int row) => new(row * _layout.Stride, Locate(tile.FirstColumn, row).Word);

    /// <summary>The rows of cells in each box. Small boxes spare what a cluster misses, and large ones the borders.</summary>
    private int[][] Boxes(Torus size)
    {
        var side = LongestSideOfBox(size);
        return
        [
            .. from zs in Pieces(size.Height)
               from ys in Pieces(size.Length)
               select zs.SelectMany(z => ys.Select(y => z * size.Length + y)).ToArray(),
        ];

        IEnumerable<int[]> Pieces(int extent)
        {
            var pieces = (extent + side - 1) / side;
            return Enumerable.Range(0, extent).Chunk((extent + pieces - 1) / pieces);
        }
    }

    private int LongestSideOfBox(Torus size)
    {
        var mostRows = FloodCompiler.MostLinks * _lanes / _bonds.Length;
        if (size.Dimensions == 2)
            return Math.Min(64, mostRows);
        var fitsOneBox = size.Length * size.Height <= mostRows;
        return fitsOneBox ? mostRows : Math.Min(16, (int)Math.Sqrt(mostRows));
    }

    /// <summary>Lists a tile's bonds in <see cref="LinkTile.Bonds"/>, and groups them into links.</summary>
    /// <returns>For each link, a byte for each near lane: the far lane plus one, or 0 if it has no partner.</returns>
    private Dictionary<LinkKey, UInt128> GroupBonds(LinkTile tile, int block, int[] cellRows)
    {
        List<RowBond> rowBonds = [];
        Dictionary<LinkKey, UInt128> partners = [];
        var allColumns = ulong.MaxValue >> (64 - tile.Columns);
        var lastColumn = 1UL << (tile.Columns - 1);
        foreach (var cellRow in cellRows)
        {
            foreach (var (direction, bond) in _bonds.Index())
            {
                var row = cellRow * SitesPerCell + bond.From;
                var otherRow = _layout.Sites.Step(0, row, bond.To).Row;
                var near = _places[row];
                var far = _places[otherRow];
                var bondLine = near.Line / SitesPerCell * _bonds.Length + direction;
                var bonds = tile.Members + tile.MemberBytes + bondLine * _lineBytes;
                rowBonds.Add(new(row * _layout.Stride, otherRow * _layout.Stride, bond.To.X, bonds + near.Lane * _wordBytes));

                // A rotation closes a row only within one tile. Elsewhere the last column's bond is a link of its own.
                if (bond.To.X == 0 || _blocks == 1)
                    AddPartner(block, allColumns, isShifted: bond.To.X == 1, crossesEdge: false);
                else
                {
                    AddPartner(block, allColumns ^ lastColumn, isShifted: true, crossesEdge: false);
                    AddPartner((block + 1) % _blocks, lastColumn, isShifted: true, crossesEdge: true);
                }

                void AddPartner(int farBlock, ulong bits, bool isShifted, bool crossesEdge)
                {
                    var farTile = Tiles[far.Box * _blocks + farBlock];
                    var key = new LinkKey(direction, near.Line, farTile, far.Line, bonds, bits, isShifted, crossesEdge);
                    partners[key] = partners.GetValueOrDefault(key) | (UInt128)(uint)(far.Lane + 1) << (8 * near.Lane);
                }
            }
        }
        tile.Bonds = [.. rowBonds];
        return partners;
    }

    /// <summary>Compiles the links inside a tile into its flood, and makes borders of those that leave it.</summary>
    private void AddLinks(LinkTile tile, Dictionary<LinkKey, UInt128> partners)
    {
        List<Link> inside = [];
        var first = tile.Members;
        foreach (var (key, ofLink) in partners)
        {
            var link = LinkOf(tile, key, ofLink);
            Assumption.Check(Math.Max(link.Far, link.Bonds) + _lineBytes <= Bytes);
            if (key.FarTile == tile)
                inside.Add(link with { Near = link.Near - first, Far = link.Far - first, Bonds = link.Bonds - first });
            else
            {
                var border = new Border(link, tile, key.FarTile, key.CrossesEdge ? tile.Columns - 1 : 0);
                tile.Borders.Add(border);
                key.FarTile.Borders.Add(border);
            }
        }
        tile.Flood = FloodCompiler.For(_wordBytes, _lanes, tile.Columns, SitesPerCell, [.. inside]);
        ScratchBytes = Math.Max(ScratchBytes, FloodCompiler.ScratchLinesPerLink * inside.Count * _lineBytes);
    }

    private Link LinkOf(LinkTile tile, LinkKey key, UInt128 packedPartners)
    {
        // The far lane of each near one, or −1.
        int[] partners = [.. Enumerable.Range(0, _lanes).Select(lane => (byte)(packedPartners >> (8 * lane)) - 1)];
        var alignment = Alignment.None;
        if (partners.Where((partner, lane) => partner >= 0 && partner != lane).Any())
            alignment |= Alignment.Permute;
        if (key.IsShifted && !key.CrossesEdge)
            alignment |= Alignment.Rotate;

        if (_knownPatterns.TryAdd((key.Bits, packedPartners), _patterns.Count))
            AddPattern(key.Bits, partners);
        return new(
            Near: tile.Members + key.NearLine * _lineBytes,
            Far: key.FarTile.Members + key.FarLine * _lineBytes,
            key.Bonds,
            Pattern: _knownPatterns[(key.Bits, packedPartners)],
            alignment);
    }

    private void AddPattern(ulong bits, int[] partners)
    {
        foreach (var partner in partners)
            _patterns.AddRange(BitConverter.GetBytes(partner < 0 ? 0 : bits).AsSpan(0, _wordBytes));

        // Lanes without a partner pair off with the unused ones, so that the inverse brings those nothing but zeros.
        var unused = new Queue<int>(Enumerable.Range(0, _lanes).Except(partners));
        int[] forward = [.. partners.Select(partner => partner < 0 ? unused.Dequeue() : partner)];
        var inverse = Enumerable.Range(0, _lanes).Select(lane => Array.IndexOf(forward, lane));

        // A permutation moves 32 bits at a time, so a wide word takes two indices.
        var parts = _wordBytes / sizeof(uint);
        foreach (var lane in forward.Concat(inverse))
            _patterns.AddRange(Enumerable.Range(lane * parts, parts).SelectMany(BitConverter.GetBytes));
    }

    /// <summary>Bonds that agree in all of this form one link.</summary>
    /// <param name="Bits">The columns of the near word that have these bonds.</param>
    /// <param name="IsShifted">Whether they lead one column to the right.</param>
    /// <param name="CrossesEdge">Whether that column lies in the next block.</param>
    private readonly record struct LinkKey(
        int Direction, int NearLine, LinkTile FarTile, int FarLine, int Bonds, ulong Bits, bool IsShifted, bool CrossesEdge);
}
