using System.Runtime.InteropServices;

namespace HardcoreSpins;

/// <summary>
/// A lattice as bits, derived from its geometry's table. A word holds part of a row, and a line is a vector of words. Each lane
/// takes a run of a tile's rows, so most bonds join equal lanes of two lines. Grouping all bonds by their two lines gives the
/// links, and with that the periodic boundaries and uneven sides need no code of their own.
/// </summary>
internal sealed class LinkPlan
{
    private readonly RowLayout _layout;
    private readonly int _wordBytes, _lanes, _lineBytes, _blocks;
    private readonly Bond[] _bonds;
    private readonly (int Box, int Line, int Lane)[] _places;
    private readonly Dictionary<(ulong Bits, UInt128 Lanes), int> _knownPatterns = [];
    private readonly List<byte> _patterns = [];

    public LinkPlan(RowLayout layout, int wordBytes, int lanes)
    {
        (_layout, _wordBytes, _lanes, _lineBytes) = (layout, wordBytes, lanes, wordBytes * lanes);
        var (map, wordBits) = (layout.Sites, 8 * wordBytes);
        _bonds = map.Geometry.RightwardBonds();
        _blocks = (map.Width + wordBits - 1) / wordBits;
        _places = new (int, int, int)[map.Rows];

        List<LinkTile> tiles = [];
        var (boxes, basis) = (Boxes(layout.Size), map.Geometry.Basis.Count);
        foreach (var (box, cellRows) in boxes.Index())
        {
            var run = (cellRows.Length + lanes - 1) / lanes;
            for (var i = 0; i < cellRows.Length * basis; i++)
                _places[cellRows[i / basis] * basis + i % basis] = (box, i % (run * basis), i / (run * basis));
            for (var column = 0; column < map.Width; column += wordBits)
            {
                tiles.Add(new(column, Math.Min(wordBits, map.Width - column), Bytes, run * basis * _lineBytes));
                Bytes += run * (basis + _bonds.Length) * _lineBytes;
            }
        }
        Tiles = [.. tiles];
        foreach (var (index, tile) in Tiles.Index())
            Connect(tile, index % _blocks, boxes[index / _blocks]);
    }

    public LinkTile[] Tiles { get; }

    /// <summary>Of all members and bonds.</summary>
    public int Bytes { get; }

    public int ScratchBytes { get; private set; }

    public ReadOnlySpan<byte> Patterns => CollectionsMarshal.AsSpan(_patterns);

    /// <summary>A site's tile, and the byte at which its word of members begins.</summary>
    public (LinkTile Tile, int Word) Locate(int x, int row)
    {
        var (box, line, lane) = _places[row];
        var tile = Tiles[box * _blocks + x / (8 * _wordBytes)];
        return (tile, tile.Members + line * _lineBytes + lane * _wordBytes);
    }

    /// <summary>The rows of cells in each box. Small boxes spare what a cluster misses, and large ones the borders.</summary>
    private int[][] Boxes(Torus size)
    {
        var mostRows = FloodCompiler.MostLinks * _lanes / _bonds.Length;
        var side = size.Dimensions == 2 ? Math.Min(64, mostRows)
            : size.Length * size.Height <= mostRows ? mostRows
            : Math.Min(16, (int)Math.Sqrt(mostRows));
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

    private void Connect(LinkTile tile, int block, int[] cellRows)
    {
        var (map, stride, basis) = (_layout.Sites, _layout.Stride, _layout.Sites.Geometry.Basis.Count);
        tile.Rows =
        [
            .. cellRows.SelectMany(cells => Enumerable.Range(cells * basis, basis))
                .Select(row => new RowBits(row * stride, Locate(tile.FirstColumn, row).Word)),
        ];

        List<RowBond> rowBonds = [];
        Dictionary<LinkKey, UInt128> farLanes = [];
        ulong all = ulong.MaxValue >> (64 - tile.Columns), last = 1UL << (tile.Columns - 1);
        foreach (var cells in cellRows)
        {
            foreach (var (direction, bond) in _bonds.Index())
            {
                var row = cells * basis + bond.From;
                var otherRow = map.Step(0, row, bond.To).Row;
                var (near, far) = (_places[row], _places[otherRow]);
                var bonds = tile.Members + tile.MemberBytes + (near.Line / basis * _bonds.Length + direction) * _lineBytes;
                rowBonds.Add(new(row * stride, otherRow * stride, bond.To.X, bonds + near.Lane * _wordBytes));

                // A rotation closes a row only within one tile. Elsewhere the last column's bond is a link of its own.
                var isWhole = bond.To.X == 0 || _blocks == 1;
                Note(block, isWhole ? all : all ^ last, bond.To.X == 1, crossesEdge: false);
                if (!isWhole)
                    Note((block + 1) % _blocks, last, isShifted: true, crossesEdge: true);

                void Note(int farBlock, ulong bits, bool isShifted, bool crossesEdge)
                {
                    var key = new LinkKey(direction, near.Line, Tiles[far.Box * _blocks + farBlock], far.Line, bonds, bits,
                        isShifted, crossesEdge);
                    farLanes[key] = farLanes.GetValueOrDefault(key) | (UInt128)(uint)(far.Lane + 1) << (8 * near.Lane);
                }
            }
        }
        tile.Bonds = [.. rowBonds];

        var (links, first) = (new List<Link>(), tile.Members);
        foreach (var (key, lanes) in farLanes)
        {
            var link = LinkOf(tile, key, lanes);
            if (key.FarTile == tile)
                links.Add(link with { Near = link.Near - first, Far = link.Far - first, Bonds = link.Bonds - first });
            else
                AddBorder(new(link, tile, key.FarTile, key.CrossesEdge ? tile.Columns - 1 : 0));
        }
        tile.Flood = FloodCompiler.For(_wordBytes, _lanes, tile.Columns, basis, [.. links]);
        ScratchBytes = Math.Max(ScratchBytes, 2 * links.Count * _lineBytes);

        static void AddBorder(Border border)
        {
            border.NearTile.Borders.Add(border);
            border.FarTile.Borders.Add(border);
        }
    }

    private Link LinkOf(LinkTile tile, LinkKey key, UInt128 farLanes)
    {
        int near = tile.Members + key.NearLine * _lineBytes, far = key.FarTile.Members + key.FarLine * _lineBytes;
        int[] partners = [.. Enumerable.Range(0, _lanes).Select(lane => (byte)(farLanes >> (8 * lane)) - 1)];
        var alignment = (partners.Index().All(lane => lane.Item < 0 || lane.Item == lane.Index) ? 0 : Alignment.Permute)
            | (key.IsShifted && !key.CrossesEdge ? Alignment.Rotate : 0);
        if (_knownPatterns.TryAdd((key.Bits, farLanes), _patterns.Count))
            AddPattern(key.Bits, partners);
        return new(near, far, key.Bonds, _knownPatterns[(key.Bits, farLanes)], alignment);
    }

    private void AddPattern(ulong bits, int[] partners)
    {
        foreach (var partner in partners)
            _patterns.AddRange(BitConverter.GetBytes(partner < 0 ? 0 : bits).AsSpan(0, _wordBytes));

        // Lanes without a partner pair off with the unused ones, so that the inverse brings those nothing but zeros.
        var unused = new Queue<int>(Enumerable.Range(0, _lanes).Except(partners));
        int[] forward = [.. partners.Select(partner => partner < 0 ? unused.Dequeue() : partner)];
        var parts = _wordBytes / sizeof(uint);
        foreach (var lane in forward.Concat(Enumerable.Range(0, _lanes).Select(lane => Array.IndexOf(forward, lane))))
            _patterns.AddRange(Enumerable.Range(lane * parts, parts).SelectMany(BitConverter.GetBytes));
    }

    private readonly record struct LinkKey(
        int Direction, int NearLine, LinkTile FarTile, int FarLine, int Bonds, ulong Bits, bool IsShifted, bool CrossesEdge);
}
