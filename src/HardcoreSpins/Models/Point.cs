namespace HardcoreSpins;

/// <summary>One model at one size: a row of the results.</summary>
public sealed record Point
{
    /// <summary>The most sites of a lattice of XY or clock spins.</summary>
    public const int MaxSites = 1 << 26;

    /// <summary>The most sites of a lattice of spins with three or four components.</summary>
    public const int MaxVectorSites = 1 << 24;

    /// <summary>
    /// The most bonds of any lattice but the whole square, triangular, honeycomb, kagome and cubic ones. The others keep lists of
    /// neighbours, and have at most <see cref="MaxVectorSites"/> sites whatever their spins are.
    /// </summary>
    public const int MaxListedBonds = 1 << 26;

    /// <exception cref="ModelException">The size does not suit the model, or is too large.</exception>
    public Point(Model model, Torus size)
    {
        SizeChecks.Check(model, size);
        Model = model;
        Size = size;
    }

    /// <summary>By model, then length, width and height.</summary>
    public static IComparer<Point> Order { get; } = Comparer<Point>.Create((a, b) =>
    {
        var byModel = Model.Order.Compare(a.Model, b.Model);
        if (byModel != 0)
            return byModel;
        return (a.Size.Length, a.Size.Width, a.Size.Height).CompareTo((b.Size.Length, b.Size.Width, b.Size.Height));
    });

    public Model Model { get; }

    public Torus Size { get; }

    /// <summary>V, the number of spins.</summary>
    public int Sites => Size.Sites * Model.Geometry.Basis.Count;

    /// <summary>The point's identity. Random streams and stored runs depend on this text, so it never changes.</summary>
    public string Key => $"{Model.Key}/{Size.AllSides}";

    public override string ToString() => $"{Model} L={Size}";
}
