namespace HardcoreSpins;

/// <summary>
/// A measurement with a state that lasts from step to step, such as lattices of its own. The chain keeps that state in its
/// checkpoints. Its definition must say that it <see cref="MeasurementDefinition.HasState"/>.
/// </summary>
/// <remarks>The chain first calls either <see cref="Start"/> or <see cref="TryLoad"/>, once.</remarks>
internal interface IStatefulMeasurement : IMeasurement
{
    /// <summary>What <see cref="Save"/> writes.</summary>
    long StateBytes { get; }

    /// <param name="lattice">The chain's own, in its starting state.</param>
    /// <param name="random">This measurement's own stream.</param>
    void Start(Lattice lattice, ref RandomStream random, CancellationToken cancel);

    /// <summary>Does the slow work of every step. Only after the thermalization is it followed by an Add.</summary>
    /// <param name="step">Counted from 1, those of the thermalization included.</param>
    /// <param name="between">To be called between the parts of the work. If it throws, the state is not used again.</param>
    void Advance(long step, ref RandomStream random, Action? between);

    /// <summary>Equal states must give equal bytes on every machine.</summary>
    void Save(BinaryWriter writer);

    /// <summary>Reads what <see cref="Save"/> wrote. False if that is no possible state.</summary>
    /// <param name="lattice">The chain's own. Its spins are not set yet.</param>
    bool TryLoad(Lattice lattice, BinaryReader reader);
}
