namespace HardcoreSpins;

/// <summary>The optional measurements of one chain, in the order of its layout, each with its random stream.</summary>
internal sealed class ChainMeasurements
{
    private const int CopyBufferBytes = 1 << 16;

    private readonly Entry[] _all;

    // Those of them that have a state.
    private readonly (IStatefulMeasurement Measurement, Entry Entry)[] _stateful;

    public ChainMeasurements(ChainSpec spec, BinLayout layout)
    {
        _all =
        [
            .. layout.Measurements.Select(one => new Entry(
                one.Definition.Create(spec.Point, spec.Schedule), one.Slots, spec.Stream($"measure {(int)one.Definition.Flag}"))),
        ];
        _stateful =
        [
            .. _all.Where((_, place) => layout.Measurements[place].Definition.HasState)
                .Select(entry => ((IStatefulMeasurement)entry.Measurement, entry)),
        ];
        SizeRecorder = ClusterSizeRecorders.For(_all.Select(entry => entry.Measurement));
    }

    /// <summary>Null if none of them asks for the sizes of the clusters.</summary>
    public IClusterSizeRecorder? SizeRecorder { get; }

    /// <summary>Passes on what <see cref="WriteStreams"/> wrote, for the kept measurements only.</summary>
    public static void NarrowStreams(Measure measured, Measure kept, BinaryReader reader, BinaryWriter writer)
    {
        foreach (var measurement in MeasurementList.In(measured))
        {
            var stream = RandomStream.Read(reader);
            if (kept.HasFlag(measurement.Flag))
                stream.Write(writer);
        }
    }

    /// <summary>Passes on what <see cref="WriteStates"/> wrote, for the kept measurements only.</summary>
    public static void NarrowStates(Measure measured, Measure kept, BinaryReader reader, BinaryWriter writer)
    {
        foreach (var measurement in MeasurementList.In(measured).Where(one => one.HasState))
        {
            var target = kept.HasFlag(measurement.Flag) ? writer : BinaryWriter.Null;
            var bytes = reader.ReadInt64();
            target.Write(bytes);
            var buffer = new byte[CopyBufferBytes];
            for (var left = bytes; left > 0; left -= buffer.Length)
            {
                var part = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
                reader.BaseStream.ReadExactly(part);
                target.Write(part);
            }
        }
    }

    public void Start(Lattice lattice, CancellationToken cancel)
    {
        foreach (var (measurement, entry) in _stateful)
            measurement.Start(lattice, ref entry.Random, cancel);
    }

    /// <summary>To be called in every step, those of the thermalization included.</summary>
    public void Advance(long step, Action? between)
    {
        foreach (var (measurement, entry) in _stateful)
            measurement.Advance(step, ref entry.Random, between);
    }

    /// <param name="sums">All slots of the bin.</param>
    public void Add(Lattice lattice, Span<double> sums, Action? between)
    {
        foreach (var entry in _all)
        {
            between?.Invoke();
            entry.Measurement.Add(lattice, ref entry.Random, sums[entry.Slots]);
        }
    }

    public void WriteStreams(BinaryWriter writer)
    {
        foreach (var entry in _all)
            entry.Random.Write(writer);
    }

    public void ReadStreams(BinaryReader reader)
    {
        foreach (var entry in _all)
            entry.Random = RandomStream.Read(reader);
    }

    /// <summary>Each state follows its length, so that it can be passed on or dropped without being understood.</summary>
    public void WriteStates(BinaryWriter writer)
    {
        foreach (var (measurement, _) in _stateful)
        {
            writer.Write(measurement.StateBytes);
            measurement.Save(writer);
        }
    }

    /// <summary>False if one of the states is not a possible one.</summary>
    public bool TryReadStates(Lattice lattice, BinaryReader reader)
    {
        foreach (var (measurement, _) in _stateful)
        {
            var bytes = reader.ReadInt64();
            if (!measurement.TryLoad(lattice, reader) || bytes != measurement.StateBytes)
                return false;
        }
        return true;
    }

    private sealed class Entry(IMeasurement measurement, Range slots, RandomStream random)
    {
        // A field, because a measurement takes it by reference.
        public RandomStream Random = random;

        public IMeasurement Measurement { get; } = measurement;

        public Range Slots { get; } = slots;
    }
}
