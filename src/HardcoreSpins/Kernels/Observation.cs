namespace HardcoreSpins;

/// <summary>The standard observables of one configuration. M weighs each spin by the pattern of the ordered state.</summary>
/// <param name="M2">|M|²/V, whose mean is χ.</param>
/// <param name="F">
/// The same at the smallest wave number, averaged over the equally long waves. It is 0 where no side is periodic.
/// </param>
/// <param name="NeighbourCorrelation">The mean of sᵢ·sⱼ over all bonds, negated for exclusion.</param>
public readonly record struct Observation(double M2, double F, double NeighbourCorrelation)
{
    /// <summary>The squared chirality of three sublattices, which is 1 in the perfect 120° state. It is 0 for others.</summary>
    public double ChiralitySquared { get; init; }

    /// <summary>
    /// The neighbour correlation from the sum of |s − s′|² = 2 − 2 s·s′ over the bonds. Without any bond it is 0.
    /// </summary>
    internal static double CorrelationOf(Model model, double squaredDistances, double bonds)
    {
        var correlation = bonds > 0 ? 1 - squaredDistances / (2 * bonds) : 0;
        return model.IsFrustrated ? -correlation : correlation;
    }

    /// <summary>
    /// One plane's part of the squared chirality, from its mean cross product. The perfect state has sin² 120°.
    /// </summary>
    internal static double ChiralitySquaredOf(double meanCross) => meanCross * meanCross / 0.75;
}
