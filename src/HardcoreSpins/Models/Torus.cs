namespace HardcoreSpins;

/// <summary>
/// A box of cells, which is periodic unless its lattice has open boundaries. On the square lattice a cell is one site.
/// </summary>
public sealed record Torus
{
    public const int MinSide = 2;
    public const int MaxSide = 8192;

    // Each row takes at least a cache line, however narrow it is.
    private const int MaxRows = 1 << 20;

    /// <summary>A torus in the plane.</summary>
    /// <exception cref="ModelException">A side is out of range.</exception>
    public Torus(int width, int length)
    {
        Width = Checked(width);
        Length = Checked(length);
        Height = 1;
    }

    /// <summary>A box in three dimensions.</summary>
    /// <exception cref="ModelException">A side is out of range, or the box is too large.</exception>
    public Torus(int width, int length, int height) : this(width, length)
    {
        Height = Checked(height);
        var cells = (long)width * length * height;
        if (cells > Point.MaxSites)
            throw new ModelException($"a box of {width}x{length}x{height} has {cells} sites, and the limit is {Point.MaxSites}");
        if (length * height > MaxRows)
            throw new ModelException($"the last two sides of {this} span over {MaxRows} sites: put the longest side first");
    }

    private Torus(int length)
    {
        Width = 1;
        Length = length is >= MinSide and <= Point.MaxVectorSites
            ? length
            : throw ModelException.Of($"a size of {length} is out of range: it must lie between 2 and {Point.MaxVectorSites}");
        Height = 1;
    }

    /// <summary>W, the extent in x. It is 1 for a <see cref="Line"/>.</summary>
    public int Width { get; }

    /// <summary>L, the extent in y, along which G(r) is measured.</summary>
    public int Length { get; }

    /// <summary>H, the extent in z. It is 1 in the plane.</summary>
    public int Height { get; }

    public int Dimensions => this switch { { Width: 1 } => 1, { Height: 1 } => 2, _ => 3 };

    /// <summary>The number of cells. <see cref="Point.Sites"/> counts the sites of any lattice.</summary>
    public int Sites => Width * Length * Height;

    /// <summary>Whether all sides are equal.</summary>
    public bool IsSquare => Dimensions == 1 || (Width == Length && (Height == 1 || Height == Length));

    /// <summary>Whether all sides are even.</summary>
    public bool IsBipartite => HasSidesDivisibleBy(2);

    /// <summary>The cells along each of the lattice's own axes. Those of a line lie along its first.</summary>
    internal (int X, int Y, int Z) Cells => Dimensions == 1 ? (Length, 1, 1) : (Width, Length, Height);

    /// <summary>The size of a lattice in one dimension, or of a graph with so many sites. Its only side is the length.</summary>
    /// <exception cref="ModelException">The length is out of range.</exception>
    public static Torus Line(int length) => new(length);

    public static Torus Square(int side) => new(side, side);

    public static Torus Cube(int side) => new(side, side, side);

    /// <summary>The size as a sweep file spells it: <c>24</c>, <c>4x32</c> or <c>8x8x32</c>.</summary>
    public override string ToString() => IsSquare ? $"{Length}" : AllSides;

    internal string AllSides => Dimensions switch
    {
        1 => $"{Length}",
        2 => $"{Width}x{Length}",
        _ => $"{Width}x{Length}x{Height}",
    };

    internal bool HasSidesDivisibleBy(int period) =>
        (Width == 1 || Width % period == 0) && Length % period == 0 && (Height == 1 || Height % period == 0);

    private static int Checked(int side) => side is >= MinSide and <= MaxSide
        ? side
        : throw new ModelException($"a side of {side} is out of range: it must lie between {MinSide} and {MaxSide}");
}
