namespace HardcoreSpins;

/// <summary>An optional measurement. It keeps nothing from one step to the next, so a checkpoint need not hold it.</summary>
internal interface IMeasurement
{
    /// <summary>
    /// Adds this step's values to the bin's sums, which are divided by the number of steps when the bin is full.
    /// </summary>
    /// <param name="random">This measurement's own stream.</param>
    void Add(Lattice lattice, ref RandomStream random, Span<double> sums);
}

/// <summary>A measurement that is told the size of every cluster of a step, before its <see cref="IMeasurement.Add"/>.</summary>
internal interface IClusterSizeRecorder
{
    void Record(int size);
}
