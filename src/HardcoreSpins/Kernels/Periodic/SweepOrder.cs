namespace HardcoreSpins;

/// <summary>
/// The order of an overrelaxation sweep. A pass takes one site of the cell in columns that share no bond, and its rows one after
/// another, so the result is the same at any vector width.
/// </summary>
internal sealed class SweepOrder
{
    // A band's rows stay in the cache while one vector of columns after another passes down it.
    private const int BandRows = 32;
    private const ulong EvenColumns = 0x5555_5555_5555_5555;

    private readonly int _width, _neighbours;
    private readonly List<(RowNeighbour[] Rows, ulong Columns, int First, int End)> _passes = [];

    public SweepOrder(RowLayout layout)
    {
        var (map, geometry) = (layout.Sites, layout.Sites.Geometry);
        (_width, _neighbours) = (map.Width, geometry.Neighbours);
        for (var basis = 0; basis < geometry.Basis.Count; basis++)
        {
            var offsets = geometry.NeighboursOf(basis).Prepend(new(basis)).ToArray();
            // Every other row first, so that no row waits for the stores of the one before.
            RowNeighbour[] rows =
            [
                .. from cells in Enumerable.Range(0, map.Rows / geometry.Basis.Count)
                   orderby (cells % layout.Size.Length + cells / layout.Size.Length) % 2
                   from offset in offsets
                   select new RowNeighbour(map.Step(0, cells * geometry.Basis.Count, offset).Row * layout.Stride, offset.X),
            ];
            var even = _width & ~1;
            _passes.AddRange(offsets.Any(offset => offset.Basis == basis && offset.X != 0)
                ? [(rows, EvenColumns, 0, even), (rows, ~EvenColumns, 0, even), (rows, ulong.MaxValue, even, _width)]
                : [(rows, ulong.MaxValue, 0, _width)]);
        }
    }

    public void Sweep(Spins spins)
    {
        var (lanes, band) = (spins.Lanes, BandRows * (_neighbours + 1));
        foreach (var (rows, columns, first, end) in _passes)
        {
            for (var start = 0; start < rows.Length && first < end; start += band)
            {
                for (var x = first / lanes * lanes; x < end; x += lanes)
                {
                    var chosen = columns & ((1UL << Math.Min(lanes, end - x)) - 1) & (ulong.MaxValue << Math.Max(0, first - x));
                    spins.Overrelax(rows.AsSpan(start, Math.Min(band, rows.Length - start)), _neighbours, x, chosen);
                }
            }
        }
    }
}
