namespace HardcoreSpins;

/// <summary>The averages over one stretch of a chain's steps.</summary>
/// <param name="Index">The bin's place in its chain, from 0.</param>
/// <param name="Means">One mean for each slot of the chain's <see cref="BinLayout"/>.</param>
public sealed record Bin(int Index, double[] Means);
