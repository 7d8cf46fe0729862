namespace HardcoreSpins;

/// <summary>One model at one size: a row of the results.</summary>
public sealed record Point
{
    /// <exception cref="ModelException">An exclusion model has an odd side.</exception>
    public Point(Model model, Torus size)
    {
        if (model.Sense == Sense.Exclusion && !size.IsBipartite)
            throw new ModelException($"an exclusion model needs even sides, but {model} has size {size}");
        (Model, Size) = (model, size);
    }

    /// <summary>By model, then length, then width.</summary>
    public static IComparer<Point> Order { get; } = Comparer<Point>.Create((a, b) =>
        Model.Order.Compare(a.Model, b.Model) is not 0 and var byModel
            ? byModel
            : (a.Size.Length, a.Size.Width).CompareTo((b.Size.Length, b.Size.Width)));

    public Model Model { get; }

    public Torus Size { get; }

    /// <summary>The point's identity. Random streams and stored runs depend on this text, so it never changes.</summary>
    public string Key => $"{Model.Key}/{Size.Width}x{Size.Length}";

    public override string ToString() => $"{Model} L={Size}";
}
