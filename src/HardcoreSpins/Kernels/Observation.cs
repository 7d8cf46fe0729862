namespace HardcoreSpins;

/// <summary>The standard observables of one configuration. M weighs each spin by the pattern of the ordered state.</summary>
/// <param name="M2">|M|²/V, whose mean is χ.</param>
/// <param name="F">
/// The same at the smallest wave number: the mean of both axes on a square torus, and along the length on any other.
/// </param>
/// <param name="NeighbourCorrelation">The mean of sᵢ·sⱼ over all bonds, negated for exclusion.</param>
public readonly record struct Observation(double M2, double F, double NeighbourCorrelation)
{
    /// <summary>The squared chirality of a frustrated model, which is 1 in the perfect 120° state. It is 0 for others.</summary>
    public double ChiralitySquared { get; init; }
}
