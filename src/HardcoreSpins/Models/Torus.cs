namespace HardcoreSpins;

/// <summary>A periodic square lattice of <see cref="Length"/> rows, each of <see cref="Width"/> sites.</summary>
public sealed record Torus
{
    public const int MinSide = 2;
    public const int MaxSide = 8192;

    /// <exception cref="ModelException">A side is out of range.</exception>
    public Torus(int width, int length) => (Width, Length) = (Checked(width), Checked(length));

    /// <summary>W, the extent in x.</summary>
    public int Width { get; }

    /// <summary>L, the extent in y, along which G(r) is measured.</summary>
    public int Length { get; }

    public int Sites => Width * Length;

    public bool IsSquare => Width == Length;

    public bool IsBipartite => Width % 2 == 0 && Length % 2 == 0;

    public static Torus Square(int side) => new(side, side);

    /// <summary>The size as a sweep file spells it: <c>24</c> or <c>4x32</c>.</summary>
    public override string ToString() => IsSquare ? $"{Length}" : $"{Width}x{Length}";

    private static int Checked(int side) => side is >= MinSide and <= MaxSide
        ? side
        : throw new ModelException($"a side of {side} is out of range: it must lie between {MinSide} and {MaxSide}");
}
