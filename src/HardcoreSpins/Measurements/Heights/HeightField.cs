namespace HardcoreSpins;

/// <summary>
/// The spins of a model without defects, lifted from the circle to a line. Heights count clock states, so that a turn is N,
/// and are half-integers on the odd sublattice at even p′. For XY spins they are radians. Where a cell has several sites, the
/// first stands for it.
/// </summary>
public sealed class HeightField
{
    private readonly CellHeights _heights;
    private readonly double _unitsPerHeight;

    /// <exception cref="ModelException">The model has no heights.</exception>
    public HeightField(Lattice lattice)
    {
        Require(lattice.Point.Model);
        _unitsPerHeight = lattice.Ring.Size / Turn(lattice.Point.Model);
        _heights = new(lattice.Point);
        _heights.Read(lattice);
        (WindingX, WindingY) = _heights.Windings;
    }

    /// <summary>The turns that the spins make round the width: h(x + W, y) = h(x, y) + <see cref="Turn"/> × this.</summary>
    public int WindingX { get; }

    /// <summary>The turns that the spins make round the length.</summary>
    public int WindingY { get; }

    /// <summary>The height of a cell. That of the origin is its spin.</summary>
    public double this[int x, int y] => _heights[x, y] / _unitsPerHeight;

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
        if (model.Geometry.Faces.Count == 0)
            return $"{model} has no heights: they need faces that hold no vortex, and {FacelessLattice.Reason(model.Geometry)}";
        if (!model.Geometry.IsWhole)
            return $"{model} has no heights to measure: their waves and windings need periodic boundaries";
        if (model.ForbidsDefects)
            return null;

        // The largest Δ is rounded down, so that the value in the message is itself allowed.
        var face = model.Geometry.LongestFace;
        var condition = model.IsClock
            ? FormattableString.Invariant($"N > {face / 2.0}(p' - 1) = {face / 2.0 * (model.PPrime - 1)}")
            : FormattableString.Invariant($"delta <= {Math.Floor(2e4 / face) / 1e4}pi");
        return $"{model} allows vortices, so it has no heights: they need {condition}";
    }
}
