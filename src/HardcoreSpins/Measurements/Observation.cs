namespace HardcoreSpins;

/// <summary>The standard observables of one configuration. Spins of exclusion models are staggered.</summary>
/// <param name="M2">|M|²/V, whose mean is χ.</param>
/// <param name="F">
/// The same at the smallest wave number: the mean of both axes on a square torus, and along the length on any other.
/// </param>
/// <param name="NeighbourCorrelation">The mean of sᵢ·sⱼ over all 2V links.</param>
public readonly record struct Observation(double M2, double F, double NeighbourCorrelation);
