namespace HardcoreSpins;

/// <summary>A Markov chain's identity. Each of its bins is a pure function of this and the bin's index.</summary>
public sealed record ChainSpec(long Seed, Point Point, Schedule Schedule, int Replica = 0);
