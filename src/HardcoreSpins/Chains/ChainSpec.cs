namespace HardcoreSpins;

/// <summary>A Markov chain's identity. Each of its bins is a pure function of this and the bin's index.</summary>
public sealed record ChainSpec(long Seed, Point Point, Schedule Schedule, int Replica = 0)
{
    /// <summary>The chain's sample of a diluted lattice or a random graph. It is the same at every angle.</summary>
    public Disorder Disorder => new(Seed, Replica);

    /// <summary>
    /// One of the chain's streams. What is measured is no part of the name, so measuring cannot change the chain.
    /// </summary>
    internal RandomStream Stream(string purpose) => RandomStream.Named(FormattableString.Invariant(
        $"{Seed}|{Point.Key}|{(int)Schedule.Update}|{(int)Schedule.Start}|{Replica}|{purpose}"));
}
