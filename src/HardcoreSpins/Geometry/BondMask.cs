namespace HardcoreSpins;

/// <summary>
/// The sites and bonds that one sample of an open or diluted lattice has, as a bit for each column of a row. A bond has a bit at
/// each of its two ends. Bits beyond the width are 0.
/// </summary>
internal sealed class BondMask
{
    private const int WordBits = 64;

    private readonly SiteMap _map;
    private readonly int _wordsPerRow, _endsPerCell;

    // Numbers the bonds of a cell, as seen from either end.
    private readonly Dictionary<Bond, int> _ends;

    private readonly ulong[] _sites, _bonds;

    // The order of the draws decides the samples of stored runs: all sites, and then all bonds by cell row, bond and column.
    private BondMask(Point point, Disorder disorder)
    {
        var geometry = point.Model.Geometry;
        _map = new(point);
        _wordsPerRow = (_map.Width + WordBits - 1) / WordBits;
        _endsPerCell = 2 * geometry.Bonds.Count;
        _ends = geometry.Bonds.SelectMany(bond => new[] { bond, bond.Reversed() }).Index()
            .ToDictionary(end => end.Item, end => end.Index);
        var cellRows = _map.Rows / geometry.Basis.Count;
        _sites = new ulong[_map.Rows * _wordsPerRow];
        _bonds = new ulong[cellRows * _endsPerCell * _wordsPerRow];

        var random = disorder.Stream(point);
        DrawSites(ref random);
        for (var cellRow = 0; cellRow < cellRows; cellRow++)
        {
            foreach (var bond in geometry.Bonds)
                DrawBonds(cellRow * geometry.Basis.Count + bond.From, bond, ref random);
        }
    }

    /// <summary>Null for a lattice that has all its bonds, and for a graph.</summary>
    public static BondMask? Of(Point point, Disorder disorder) =>
        point.Model.Geometry is { IsWhole: false, IsGraph: false } ? new(point, disorder) : null;

    /// <summary>The bits from a column on, as far as the end of its word.</summary>
    public static ulong From(ReadOnlySpan<ulong> row, int x) => row[x / WordBits] >> (x % WordBits);

    public static bool Has(ReadOnlySpan<ulong> row, int x) => (From(row, x) & 1) != 0;

    /// <summary>Which sites of a row are there.</summary>
    public ReadOnlySpan<ulong> Sites(int row) => _sites.AsSpan(row * _wordsPerRow, _wordsPerRow);

    /// <summary>Which sites of a row have a bond to this neighbour of theirs.</summary>
    public ReadOnlySpan<ulong> Bonds(int row, SiteOffset neighbour) => BondsAt(PlaceOf(row, neighbour));

    /// <summary>The same, for a place that was looked up before.</summary>
    public ReadOnlySpan<ulong> BondsAt(int place) => _bonds.AsSpan(place, _wordsPerRow);

    /// <summary>The bits at such a place from a column on, as far as the end of its word.</summary>
    public ulong BondsFrom(int place, int x) => _bonds[place + (x >> 6)] >> x;

    public int PlaceOf(int row, SiteOffset neighbour)
    {
        var (cellRow, basis) = Math.DivRem(row, _map.Geometry.Basis.Count);
        return (cellRow * _endsPerCell + _ends[new(basis, neighbour)]) * _wordsPerRow;
    }

    private static void Set(ulong[] bits, int place, int x) => bits[place + x / WordBits] |= 1UL << (x % WordBits);

    private void DrawSites(ref RandomStream random)
    {
        var dilution = _map.Geometry.SiteDilution;
        for (var row = 0; row < _map.Rows; row++)
        {
            for (var x = 0; x < _map.Width; x++)
            {
                if (dilution == 0 || random.NextDouble() >= dilution)
                    Set(_sites, row * _wordsPerRow, x);
            }
        }
    }

    private void DrawBonds(int row, Bond bond, ref RandomStream random)
    {
        var geometry = _map.Geometry;
        var otherRow = _map.Step(0, row, bond.To).Row;
        var near = PlaceOf(row, bond.To);
        var far = PlaceOf(otherRow, bond.Reversed().To);
        for (var x = 0; x < _map.Width; x++)
        {
            var isDrawn = geometry.BondDilution == 0 || random.NextDouble() >= geometry.BondDilution;
            var otherX = _map.Step(x, row, bond.To).X;
            var hasBothEnds = Has(Sites(row), x) && Has(Sites(otherRow), otherX);
            if (!isDrawn || !hasBothEnds || CrossesOpenEnd(x, row, bond.To))
                continue;
            Set(_bonds, near, x);
            Set(_bonds, far, otherX);
        }
    }

    private bool CrossesOpenEnd(int x, int row, SiteOffset to)
    {
        var open = _map.Geometry.Open;
        return open != Axes.None && (CellAlgebra.AxesOf(_map.Crossings(x, row, to)) & open) != Axes.None;
    }
}
