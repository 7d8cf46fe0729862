namespace HardcoreSpins;

/// <summary>
/// The order of an overrelaxation sweep. A pass takes one site of the cell in columns that share no bond, and its rows one after
/// another, so the result is the same at any vector width.
/// </summary>
internal sealed class SweepOrder
{
    // A band's rows stay in the cache while one vector of columns after another passes down it.
    private const int BandRows = 32;
    private const ulong EvenColumns = 0x5555_5555_5555_5555, AllColumns = ulong.MaxValue;

    private readonly BondMask? _mask;
    private readonly List<Pass> _passes = [];

    public SweepOrder(RowLayout layout, BondMask? mask)
    {
        var geometry = layout.Sites.Geometry;
        var width = layout.Sites.Width;
        _mask = mask;
        for (var basis = 0; basis < geometry.Basis.Count; basis++)
        {
            var neighbours = geometry.NeighboursOf(basis);
            var rows = RowsOf(layout, basis, neighbours);
            var hasBondsAlongRow = neighbours.Any(neighbour => neighbour.Basis == basis && neighbour.X != 0);
            if (hasBondsAlongRow)
            {
                // The last column of an odd width touches both an even and an odd one, so it has a pass of its own.
                var pairedColumns = width & ~1;
                _passes.Add(new(rows, neighbours.Length, EvenColumns, 0, pairedColumns));
                _passes.Add(new(rows, neighbours.Length, ~EvenColumns, 0, pairedColumns));
                _passes.Add(new(rows, neighbours.Length, AllColumns, pairedColumns, width));
            }
            else
                _passes.Add(new(rows, neighbours.Length, AllColumns, 0, width));
        }
    }

    public void Sweep(Spins spins)
    {
        var lanes = spins.Lanes;
        foreach (var (rows, neighbours, columns, first, end) in _passes)
        {
            var band = BandRows * (neighbours + 1);
            for (var start = 0; start < rows.Length && first < end; start += band)
            {
                for (var x = first / lanes * lanes; x < end; x += lanes)
                {
                    var beforeEnd = (1UL << Math.Min(lanes, end - x)) - 1;
                    var fromFirst = AllColumns << Math.Max(0, first - x);
                    var chosen = columns & beforeEnd & fromFirst;
                    spins.Overrelax(rows.AsSpan(start, Math.Min(band, rows.Length - start)), neighbours, x, chosen, _mask);
                }
            }
        }
    }

    // Every other row comes first, so that no row waits for the stores of the one before.
    private RowNeighbour[] RowsOf(RowLayout layout, int basis, SiteOffset[] neighbours)
    {
        var map = layout.Sites;
        var sitesPerCell = map.Geometry.Basis.Count;
        return
        [
            .. from cellRow in Enumerable.Range(0, map.Rows / sitesPerCell)
               orderby (cellRow % layout.Size.Length + cellRow / layout.Size.Length) % 2
               let row = cellRow * sitesPerCell + basis
               from entry in neighbours.Select(offset => NeighbourOf(row, offset)).Prepend(new(row * layout.Stride, 0, 0))
               select entry,
        ];

        RowNeighbour NeighbourOf(int row, SiteOffset offset) =>
            new(map.Step(0, row, offset).Row * layout.Stride, offset.X, _mask?.PlaceOf(row, offset) ?? 0);
    }

    /// <param name="Rows">Each row itself, followed by those of its sites' neighbours.</param>
    /// <param name="Columns">A bit for each lane of a vector: whether its column takes part.</param>
    /// <param name="First">Only the columns from this one to just before <paramref name="End"/> do.</param>
    private readonly record struct Pass(RowNeighbour[] Rows, int Neighbours, ulong Columns, int First, int End);
}
