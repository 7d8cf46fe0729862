namespace HardcoreSpins.Analysis;

/// <summary>One way in which the entropy of a finite lattice differs from that of the infinite one.</summary>
/// <param name="At">Its size, but for a fitted factor, from the side L and the sites V.</param>
internal sealed record SizeCorrection(string Name, Func<double, double, double> At)
{
    // ln Z has a term that does not grow with V: from the choice of an ordered state, or from a critical phase.
    private static readonly SizeCorrection PerSite = new("a/V", (_, sites) => 1 / sites);

    // The direction of ordered continuous spins, as a whole, adds a multiple of ln V. In the plane the spin waves cancel it.
    private static readonly SizeCorrection LogPerSite = new("b ln V/V", (_, sites) => Math.Log(sites) / sites);

    private static readonly SizeCorrection Next = new("c/(V L^2)", (side, sites) => 1 / (sites * side * side));

    // From open faces, and then from their edges and corners.
    private static readonly SizeCorrection[] OfSurface =
    [
        new("a/L", (side, _) => 1 / side),
        new("b/L^2", (side, _) => 1 / (side * side)),
        new("c/L^3", (side, _) => 1 / (side * side * side)),
        new("d/L^4", (side, _) => 1 / (side * side * side * side)),
    ];

    /// <summary>A model's corrections in order, and how many of them a fit needs. One more follows, to test the fit.</summary>
    public static (SizeCorrection[] Corrections, int Needed) For(Model model)
    {
        var geometry = model.Geometry;
        if (geometry.Open != Axes.None)
            return (OfSurface, geometry.Dimensions);
        return model.IsClock || geometry.Dimensions == 2 ? ([PerSite, Next], 1) : ([PerSite, LogPerSite, Next], 2);
    }
}
