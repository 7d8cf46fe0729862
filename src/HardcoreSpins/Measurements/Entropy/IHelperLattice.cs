namespace HardcoreSpins;

/// <summary>The side from which a helper lattice comes to its node. If the two differ, there is hysteresis.</summary>
internal enum Approach
{
    FromOrder,
    FromDisorder,
}

/// <summary>Spins that are kept in equilibrium at one node of the <see cref="EntropyPath"/>.</summary>
internal interface IHelperLattice
{
    /// <summary>What <see cref="Save"/> writes.</summary>
    long StateBytes { get; }

    /// <summary>Makes the moves of one step of the thermalization.</summary>
    /// <param name="progress">The share of the thermalization that is done.</param>
    void Thermalize(double progress, ref RandomStream random, Action? between);

    /// <summary>Makes the moves of a later step, and returns an estimate of the derivative of ln Z/V by the width.</summary>
    double MoveAndMeasureSlope(ref RandomStream random, Action? between);

    void Save(BinaryWriter writer);

    /// <summary>False if what was read is no possible configuration.</summary>
    bool TryLoad(BinaryReader reader);
}

/// <summary>The helper lattices of one chain, for one kind of spin.</summary>
internal interface IHelperLattices
{
    /// <summary>The entropy of free spins, from which the path begins.</summary>
    double FreeEntropy { get; }

    IHelperLattice this[int node, Approach approach] { get; }

    /// <summary>Gives all helpers their first configuration.</summary>
    /// <param name="lattice">The chain's own, in its starting state.</param>
    void Start(Lattice lattice, ref RandomStream random, CancellationToken cancel);
}
