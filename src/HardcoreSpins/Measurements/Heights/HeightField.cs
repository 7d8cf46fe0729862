namespace HardcoreSpins;

/// <summary>
/// The spins of a model without defects, lifted from the circle to a line. Heights count clock states, so that a turn is N,
/// and are half-integers on the odd sublattice at even p′. For XY spins they are radians. Where a cell has several sites, the
/// first stands for it: without defects, it is under half a turn from that of the next cell.
/// </summary>
public sealed class HeightField
{
    private readonly double[,] _heights;

    /// <exception cref="ModelException">The model has no heights.</exception>
    public HeightField(Lattice lattice)
    {
        Require(lattice.Point.Model);
        var ring = lattice.Ring;
        var size = lattice.Size;
        var unitsPerHeight = ring.Size / Turn(lattice.Point.Model);
        var rowsPerCell = lattice.Sites.Geometry.Basis.Count;
        _heights = new double[size.Width, size.Length];
        long firstOfRow = lattice[0, 0];
        for (var y = 0; y < size.Length; y++)
        {
            var row = y * rowsPerCell;
            if (y > 0)
                firstOfRow += ring.Difference(lattice[0, row], lattice[0, row - rowsPerCell]);
            var height = firstOfRow;
            for (var x = 0; x < size.Width; x++)
            {
                if (x > 0)
                    height += ring.Difference(lattice[x, row], lattice[x - 1, row]);
                _heights[x, y] = height / unitsPerHeight;
            }
        }

        (WindingX, WindingY) = Windings(lattice);
    }

    /// <summary>The turns that the spins make round the width: h(x + W, y) = h(x, y) + <see cref="Turn"/> × this.</summary>
    public int WindingX { get; }

    /// <summary>The turns that the spins make round the length.</summary>
    public int WindingY { get; }

    /// <summary>The height of a cell. That of the origin is its spin.</summary>
    public double this[int x, int y] => _heights[x, y];

    /// <summary>The height that makes one turn of the spins: N, or 2π for XY.</summary>
    public static double Turn(Model model) => model.N ?? Math.Tau;

    /// <exception cref="ModelException">The model has no heights.</exception>
    public static void Require(Model model)
    {
        if (Refusal(model) is { } reason)
            throw new ModelException(reason);
    }

    /// <summary>Why a model has no heights; null if it has.</summary>
    internal static string? Refusal(Model model)
    {
        if (model.IsVector || model.IsFrustrated || model.Geometry.Dimensions != 2)
            return $"{model} has no heights: they need unfrustrated XY or clock spins in the plane";
        if (model.ForbidsDefects)
            return null;

        // The largest Δ is rounded down, so that the value in the message is itself allowed.
        var face = model.Geometry.LongestFace;
        var condition = model.IsClock
            ? FormattableString.Invariant($"N > {face / 2.0}(p' - 1) = {face / 2.0 * (model.PPrime - 1)}")
            : FormattableString.Invariant($"delta <= {Math.Floor(2e4 / face) / 1e4}pi");
        return $"{model} allows vortices, so it has no heights: they need {condition}";
    }

    // Without defects every loop round the torus winds alike, so the first row and column stand for all.
    internal static (int X, int Y) Windings(Lattice lattice)
    {
        var ring = lattice.Ring;
        var width = lattice.Size.Width;
        var length = lattice.Size.Length;
        var rowsPerCell = lattice.Sites.Geometry.Basis.Count;
        long alongX = ring.Difference(lattice[0, 0], lattice[width - 1, 0]);
        long alongY = ring.Difference(lattice[0, 0], lattice[0, (length - 1) * rowsPerCell]);
        for (var x = 1; x < width; x++)
            alongX += ring.Difference(lattice[x, 0], lattice[x - 1, 0]);
        for (var y = 1; y < length; y++)
            alongY += ring.Difference(lattice[0, y * rowsPerCell], lattice[0, (y - 1) * rowsPerCell]);
        return ((int)(alongX / (long)ring.Size), (int)(alongY / (long)ring.Size));
    }
}
