using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>One Markov chain: a lattice, its random streams and the bin that is being filled.</summary>
public sealed class Chain
{
    /// <summary>Changes whenever the same <see cref="ChainSpec"/> would give other bins.</summary>
    public const int KernelVersion = 1;

    private readonly ClusterEstimator? _estimator;
    private readonly (IMeasurement Measurement, Range Slots)[] _optional;
    private readonly IClusterSizeRecorder? _sizeRecorder;
    private readonly RandomStream[] _measurementStreams;
    private readonly double[] _sums;
    private RandomStream _random;

    // A second lattice from another start, which makes the same steps. It only tests whether the first one's start matters.
    private readonly Lattice? _rival;
    private RandomStream _rivalRandom;

    /// <exception cref="ModelException">The schedule is impossible for this point.</exception>
    public Chain(ChainSpec spec) : this(spec, CancellationToken.None)
    {
    }

    /// <param name="cancel">Ends the search for a disordered start, which can take minutes on a large lattice.</param>
    /// <exception cref="ModelException">The schedule is impossible for this point.</exception>
    /// <exception cref="OperationCanceledException">The search was cancelled.</exception>
    public Chain(ChainSpec spec, CancellationToken cancel) : this(spec, LatticeFactory.Create(spec.Point, LatticeFactory.Best)) =>
        FillLattice(cancel);

    private Chain(ChainSpec spec, Lattice lattice)
    {
        var (point, schedule) = (spec.Point, spec.Schedule);
        schedule.Validate();
        (Spec, Layout) = (spec, BinLayout.For(point, schedule));
        Lattice = lattice;
        _random = spec.Stream("update");
        if (Ergodicity.RivalOf(point, schedule.Start) is not null)
            (_rival, _rivalRandom) = (LatticeFactory.Create(point, LatticeFactory.Best), spec.Stream("rival"));
        _sums = new double[Layout.Length];
        _estimator = schedule.Step.ClusterEstimators ? new(point.Size, Lattice.Ring) : null;

        var optional = OptionalMeasurement.In(schedule.Measure).ToArray();
        _optional = [.. optional.Select(one => (one.Create(point), Layout[one.Flag]))];
        _measurementStreams = [.. optional.Select(one => spec.Stream($"measure {(int)one.Flag}"))];
        _sizeRecorder = _optional.Select(one => one.Measurement).OfType<IClusterSizeRecorder>().SingleOrDefault();
    }

    public ChainSpec Spec { get; }

    public BinLayout Layout { get; }

    /// <summary>The current configuration. Moving it by hand takes the chain off the path that its spec defines.</summary>
    public Lattice Lattice { get; }

    /// <summary>Steps so far, those of the thermalization included.</summary>
    public long StepsDone { get; private set; }

    /// <summary>The index of the next bin, which is the number of bins so far.</summary>
    public int NextBin => (int)(Math.Max(0, StepsDone - Spec.Schedule.Thermalization) / Spec.Schedule.BinSize);

    /// <summary>Takes up a chain where <see cref="Save"/> left it.</summary>
    /// <exception cref="InvalidDataException">The state is cut short, is another chain's, or breaks the constraint.</exception>
    public static Chain Load(ChainSpec spec, Stream state)
    {
        var chain = new Chain(spec, LatticeFactory.Create(spec.Point, LatticeFactory.Best));
        try
        {
            chain.Read(new BinaryReader(state));
        }
        catch (EndOfStreamException cause)
        {
            throw new InvalidDataException($"The checkpoint of {spec.Point} is cut short.", cause);
        }
        return chain.StepsDone >= 0 && chain.Lattice.IsAllowed() && chain._rival?.IsAllowed() != false
            ? chain
            : throw new InvalidDataException($"The checkpoint of {spec.Point} is not an allowed configuration.");
    }

    /// <summary>Makes one step, and returns the bin that it completed, if any.</summary>
    public Bin? Step() => Step(between: null);

    /// <summary>The same step, for a caller that cannot wait as long as a large lattice takes.</summary>
    /// <param name="between">Called between the step's parts. If it throws, the chain must not be used or saved again.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Bin? Step(Action? between)
    {
        var schedule = Spec.Schedule;
        if (_rival is not null)
            Update(_rival, ref _rivalRandom, schedule.Step, null, null, between);
        if (StepsDone++ < schedule.Thermalization)
        {
            Update(Lattice, ref _random, schedule.Step, null, null, between);
            return null;
        }

        Measure(schedule.Step, Update(Lattice, ref _random, schedule.Step, _sizeRecorder, _estimator, between), between);
        return (StepsDone - schedule.Thermalization) % schedule.BinSize == 0 ? CloseBin() : null;
    }

    /// <summary>Steps until the next bin is complete, through the thermalization if need be.</summary>
    public Bin RunBin()
    {
        while (true)
        {
            if (Step() is { } bin)
                return bin;
        }
    }

    /// <summary>Writes the whole state, between any two steps. Equal states give equal bytes on every machine.</summary>
    public void Save(Stream state)
    {
        var writer = new BinaryWriter(state);
        writer.Write(Fingerprint(Spec));
        writer.Write(StepsDone);
        _random.Write(writer);
        foreach (var stream in _measurementStreams)
            stream.Write(writer);
        foreach (var sum in _sums)
            writer.Write(sum);
        for (var y = 0; y < Lattice.StoredRows; y++)
            writer.Write(Lattice.RowBytes(y));
        if (_rival is not null)
        {
            _rivalRandom.Write(writer);
            for (var y = 0; y < _rival.StoredRows; y++)
                writer.Write(_rival.RowBytes(y));
        }
        GC.KeepAlive(this);
    }

    /// <summary>Turns a saved state into the one that the chain would have with only some of its measurements.</summary>
    internal static void Narrow(ChainSpec spec, Measure kept, Stream state, Stream narrowed)
    {
        var (reader, writer) = (new BinaryReader(state), new BinaryWriter(narrowed));
        ReadFingerprint(spec, reader);
        writer.Write(Fingerprint(spec with { Schedule = spec.Schedule with { Measure = kept } }));
        writer.Write(reader.ReadInt64());
        RandomStream.Read(reader).Write(writer);
        foreach (var measurement in OptionalMeasurement.In(spec.Schedule.Measure))
        {
            var stream = RandomStream.Read(reader);
            if (kept.HasFlag(measurement.Flag))
                stream.Write(writer);
        }
        var layout = BinLayout.For(spec.Point, spec.Schedule);
        double[] sums = [.. Enumerable.Range(0, layout.Length).Select(_ => reader.ReadDouble())];
        foreach (var slot in layout.SlotsKeptBy(kept))
            writer.Write(sums[slot]);
        state.CopyTo(narrowed);
    }

    // A fall-back is kept as a sum that is never cleared, so it reaches every checkpoint and every bin.
    private void FillLattice(CancellationToken cancel)
    {
        if (StartingStates.Fill(Lattice, Spec.Schedule.Start, ref _random, cancel) != Spec.Schedule.Start)
            _sums[Layout.StartFellBack!.Value] = Spec.Schedule.BinSize;
        if (Ergodicity.RivalOf(Spec.Point, Spec.Schedule.Start) is { } state)
            StartingStates.Fill(_rival!, state, isShaken: false, ref _rivalRandom);
    }

    private void Read(BinaryReader reader)
    {
        ReadFingerprint(Spec, reader);
        StepsDone = reader.ReadInt64();
        _random = RandomStream.Read(reader);
        foreach (ref var stream in _measurementStreams.AsSpan())
            stream = RandomStream.Read(reader);
        foreach (ref var sum in _sums.AsSpan())
            sum = reader.ReadDouble();
        for (var y = 0; y < Lattice.StoredRows; y++)
            reader.BaseStream.ReadExactly(Lattice.RowBytes(y));
        if (_rival is not null)
        {
            _rivalRandom = RandomStream.Read(reader);
            for (var y = 0; y < _rival.StoredRows; y++)
                reader.BaseStream.ReadExactly(_rival.RowBytes(y));
        }
    }

    private static ulong Fingerprint(ChainSpec spec) =>
        spec.Stream($"checkpoint {BinLayout.For(spec.Point, spec.Schedule).Length}").NextBits();

    private static void ReadFingerprint(ChainSpec spec, BinaryReader reader)
    {
        if (reader.ReadUInt64() != Fingerprint(spec))
            throw new InvalidDataException($"The checkpoint does not belong to replica {spec.Replica} of {spec.Point}.");
    }

    /// <summary>
    /// Alternates moves and sweeps as evenly as their numbers allow. Returns the spins in the measured clusters.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Update(
        Lattice lattice, ref RandomStream random, StepPlan step, IClusterSizeRecorder? sizes, ClusterEstimator? estimator,
        Action? between)
    {
        long reflected = 0;
        // Any move may reflect the whole lattice. So many take some hundredths of a second even then.
        var batch = between is null ? int.MaxValue : Math.Max(1, (1 << 22) / lattice.Point.Sites);
        for (int round = 0, rounds = Math.Max(1, step.Sweeps); round < rounds; round++)
        {
            if (round < step.Sweeps)
                lattice.Overrelax();
            for (var left = Share(step.Moves, round, rounds); left > 0; left -= batch)
            {
                between?.Invoke();
                reflected += lattice.Reflect(Math.Min(left, batch), ref random, sizes, estimator);
            }
            for (var left = Share(step.AimedMoves, round, rounds); left > 0; left -= batch)
            {
                between?.Invoke();
                lattice.ReflectAimed(Math.Min(left, batch), ref random);
            }
        }
        return reflected;

        static int Share(long total, int round, int rounds) => (int)((round + 1) * total / rounds - round * total / rounds);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(StepPlan step, long reflected, Action? between)
    {
        var sample = step.SinglePrecision ? Lattice.MeasureQuickly() : Lattice.Measure();
        var (chi, f) = _estimator?.Take(step.Moves) ?? (sample.M2, sample.F);
        _sums[BinLayout.Chi] += chi;
        _sums[BinLayout.ChiSquared] += chi * chi;
        _sums[BinLayout.F] += f;
        _sums[BinLayout.M2] += sample.M2;
        _sums[BinLayout.M4] += sample.M2 * sample.M2;
        _sums[BinLayout.ClusterSize] += (double)reflected / step.Moves;
        _sums[BinLayout.NeighbourCorrelation] += sample.NeighbourCorrelation;
        if (Spec.Point.Model.IsFrustrated)
            FrustrationSlots.Add(_sums.AsSpan(Layout.Frustration), sample, _rival?.Measure());
        for (var i = 0; i < _optional.Length; i++)
        {
            between?.Invoke();
            _optional[i].Measurement.Add(Lattice, ref _measurementStreams[i], _sums.AsSpan(_optional[i].Slots));
        }
    }

    private Bin CloseBin()
    {
        var means = new double[_sums.Length];
        for (var slot = 0; slot < means.Length; slot++)
            means[slot] = _sums[slot] / Spec.Schedule.BinSize;
        Array.Clear(_sums, 0, Layout.StartFellBack ?? _sums.Length);
        return new(NextBin - 1, means);
    }
}
