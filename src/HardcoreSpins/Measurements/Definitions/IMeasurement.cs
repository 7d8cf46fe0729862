namespace HardcoreSpins;

/// <summary>
/// Takes an optional measurement for one chain. It may own buffers, but only an <see cref="IStatefulMeasurement"/> may carry a
/// value from one step to the next. Its <see cref="MeasurementDefinition"/> tells the rest of the program about it.
/// </summary>
internal interface IMeasurement
{
    /// <summary>
    /// Adds this step's values to the bin's sums, which are divided by the number of steps when the bin is full. It must not move
    /// the spins or allocate, and must give the same bits on every machine: use <see cref="Trig"/>, not Math.Sin.
    /// </summary>
    /// <param name="random">This measurement's own stream.</param>
    /// <param name="sums">This measurement's own slots, counted from 0.</param>
    void Add(Lattice lattice, ref RandomStream random, Span<double> sums);
}

/// <summary>A measurement that is told the size of every cluster of a step, before its <see cref="IMeasurement.Add"/>.</summary>
internal interface IClusterSizeRecorder
{
    void Record(int size);
}
