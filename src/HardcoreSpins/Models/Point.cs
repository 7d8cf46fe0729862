namespace HardcoreSpins;

/// <summary>One model at one size: a row of the results.</summary>
public sealed record Point
{
    /// <summary>The most sites of a lattice of XY or clock spins.</summary>
    public const int MaxSites = 1 << 26;

    /// <summary>The most sites of a lattice of spins with three or four components.</summary>
    public const int MaxVectorSites = 1 << 24;

    /// <exception cref="ModelException">The size does not suit the model, or is too large.</exception>
    public Point(Model model, Torus size)
    {
        var geometry = model.Geometry;
        if (size.Dimensions != geometry.Dimensions)
        {
            throw new ModelException(
                $"the {geometry} lattice needs {geometry.Dimensions} sides, but the size {size.AllSides} has {size.Dimensions}");
        }
        var period = geometry.Colouring.Period;
        if (model.Sense == Sense.Exclusion && !size.HasSidesDivisibleBy(period))
        {
            var sides = period == 2 ? "even sides" : $"sides that are multiples of {period}";
            throw new ModelException($"an exclusion model needs {sides}, but {model} has size {size}");
        }
        var sites = (long)size.Sites * geometry.Basis.Count;
        var limit = model.IsVector ? MaxVectorSites : MaxSites;
        if (sites > limit)
            throw new ModelException($"{model} has {sites} sites at size {size}, and the limit is {limit}");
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
