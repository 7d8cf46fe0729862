namespace HardcoreSpins;

/// <summary>
/// Numbers the sites of a point. Site (x, row) lies in cell x along the width, and the row names the rest: it is
/// (z·L + y)·B + b for site b of the B in cell (x, y, z). On the square lattice the row is y. In one dimension and in a graph the
/// width is 1, and the row alone names a site. Where one number is needed, it is row × <see cref="Width"/> + x.
/// </summary>
public sealed class SiteMap(Point point)
{
    private readonly int _sitesPerCell = point.Model.Geometry.Basis.Count;
    private readonly int _length = point.Size.Length;
    private readonly int _height = point.Size.Height;
    private readonly bool _isLine = point.Size.Dimensions == 1;
    private readonly (int X, int Y, int Z) _cells = point.Size.Cells;

    public Geometry Geometry { get; } = point.Model.Geometry;

    public int Width { get; } = point.Size.Width;

    public int Rows => _sitesPerCell * _length * _height;

    /// <summary>A site's place in its cell, and that cell.</summary>
    public SiteOffset CellOf(int x, int row)
    {
        var (cellRow, basis) = Math.DivRem(row, _sitesPerCell);
        return _isLine ? new(basis, cellRow) : new(basis, x, cellRow % _length, cellRow / _length);
    }

    /// <summary>The site at an offset from the cell of site (x, row), as if all boundaries were periodic.</summary>
    public (int X, int Row) Step(int x, int row, SiteOffset offset)
    {
        var to = CellAlgebra.Step(CellOf(x, row), offset);
        var cellX = Wrapped(to.X, _cells.X);
        if (_isLine)
            return (0, cellX * _sitesPerCell + to.Basis);
        return (cellX, (Wrapped(to.Z, _height) * _length + Wrapped(to.Y, _length)) * _sitesPerCell + to.Basis);
    }

    /// <summary>A site's place in units of the cell's vectors. <see cref="Geometry.InSpace"/> makes it Cartesian.</summary>
    public Position PositionOf(int x, int row) => Geometry.PlaceOf(CellOf(x, row));

    /// <summary>
    /// Every bond once, a row at a time: each site (x, Row) has one to site (x + Shift, OtherRow), with x periodic.
    /// Shift may be negative, so the partner's column is <c>(x + Shift + Width) % Width</c>.
    /// </summary>
    /// <exception cref="NotSupportedException">
    /// The lattice is a graph, open or diluted, so its rows are not alike. <see cref="SiteGraph"/> has the bonds of any lattice.
    /// </exception>
    public IEnumerable<(int Row, int OtherRow, int Shift)> RowBonds() => Geometry.IsWhole
        ? BondsOfWholeRows()
        : throw new NotSupportedException($"The rows of {Geometry} are not alike: take its bonds from a {nameof(SiteGraph)}.");

    /// <summary>The sublattice of a site in the ordered state of an exclusion model.</summary>
    internal int ColourOf(int x, int row) => Geometry.Colouring.Of(CellOf(x, row));

    /// <summary>How often the way from site (x, row) to an offset passes the end of each side, forwards.</summary>
    internal (int X, int Y, int Z) Crossings(int x, int row, SiteOffset offset)
    {
        var to = CellAlgebra.Step(CellOf(x, row), offset);
        return (Passes(to.X, _cells.X), Passes(to.Y, _cells.Y), Passes(to.Z, _cells.Z));

        static int Passes(int cell, int side) => (cell - Wrapped(cell, side)) / side;
    }

    private static int Wrapped(int cell, int side) => (uint)cell < (uint)side ? cell : (cell % side + side) % side;

    private IEnumerable<(int Row, int OtherRow, int Shift)> BondsOfWholeRows()
    {
        for (var row = 0; row < Rows; row++)
        {
            foreach (var bond in Geometry.Bonds)
            {
                if (bond.From == row % _sitesPerCell)
                    yield return (row, Step(0, row, bond.To).Row, bond.To.X % Width);
            }
        }
    }
}
