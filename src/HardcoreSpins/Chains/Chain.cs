using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>One Markov chain: a lattice, its random streams and the bin that is being filled.</summary>
public sealed class Chain
{
    /// <summary>Changes whenever the same <see cref="ChainSpec"/> would give other bins.</summary>
    public const int KernelVersion = 1;

    private readonly ClusterEstimator? _estimator;
    private readonly ChainMeasurements _optional;

    // Each slot's sum over the steps that the open bin has had.
    private readonly double[] _sums;

    // The stream of the start and of the moves.
    private RandomStream _random;

    private readonly Rival? _rival;

    /// <exception cref="ModelException">The schedule is impossible for this point, or no start was found.</exception>
    public Chain(ChainSpec spec) : this(spec, CancellationToken.None)
    {
    }

    /// <param name="cancel">Ends the search for a disordered start, which can take minutes on a large lattice.</param>
    /// <exception cref="ModelException">The schedule is impossible for this point, or no start was found.</exception>
    /// <exception cref="OperationCanceledException">The search was cancelled.</exception>
    public Chain(ChainSpec spec, CancellationToken cancel) : this(spec, NewLattice(spec)) => FillLattices(cancel);

    /// <summary>A chain whose spins are yet to be set, by a start or from a checkpoint.</summary>
    private Chain(ChainSpec spec, Lattice lattice)
    {
        var point = spec.Point;
        var schedule = spec.Schedule;
        schedule.Validate();
        Spec = spec;
        Layout = BinLayout.For(point, schedule);
        Lattice = lattice;
        _random = spec.Stream("update");
        if (Ergodicity.RivalOf(point, schedule.Start) is { } rivalStart)
            _rival = new(rivalStart, NewLattice(spec), spec.Stream("rival"));
        _sums = new double[Layout.Length];
        _estimator = schedule.Step.ClusterEstimators ? new(point.Size, Lattice.Ring) : null;
        _optional = new(spec, Layout);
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
        var chain = new Chain(spec, NewLattice(spec));
        try
        {
            chain.Read(new BinaryReader(state));
        }
        catch (EndOfStreamException cause)
        {
            throw new InvalidDataException($"The checkpoint of {spec.Point} is cut short.", cause);
        }
        var keepsConstraint = chain.Lattice.IsAllowed() && (chain._rival is null || chain._rival.Lattice.IsAllowed());
        if (chain.StepsDone < 0 || !keepsConstraint)
            throw new InvalidDataException($"The checkpoint of {spec.Point} is not an allowed configuration.");
        return chain;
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
            StepMoves.Make(_rival.Lattice, ref _rival.Random, schedule.Step, sizes: null, estimator: null, between);
        StepsDone++;
        _optional.Advance(StepsDone, between);
        if (StepsDone <= schedule.Thermalization)
        {
            StepMoves.Make(Lattice, ref _random, schedule.Step, sizes: null, estimator: null, between);
            return null;
        }

        var reflected = StepMoves.Make(Lattice, ref _random, schedule.Step, _optional.SizeRecorder, _estimator, between);
        Measure(schedule.Step, reflected, between);
        var isBinFull = (StepsDone - schedule.Thermalization) % schedule.BinSize == 0;
        return isBinFull ? CloseBin() : null;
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
        _optional.WriteStreams(writer);
        foreach (var sum in _sums)
            writer.Write(sum);
        _optional.WriteStates(writer);
        StoredSpins.Write(Lattice, writer);
        if (_rival is not null)
        {
            _rival.Random.Write(writer);
            StoredSpins.Write(_rival.Lattice, writer);
        }
    }

    /// <summary>
    /// One step's moves with other random numbers than the chain's own, and no measurement. The chain leaves the path that its
    /// spec defines, so it must not be saved afterwards.
    /// </summary>
    internal void MoveWith(ref RandomStream random) =>
        StepMoves.Make(Lattice, ref random, Spec.Schedule.Step, sizes: null, estimator: null, between: null);

    /// <summary>Turns a saved state into the one that the chain would have with only some of its measurements.</summary>
    internal static void Narrow(ChainSpec spec, Measure kept, Stream state, Stream narrowed)
    {
        var reader = new BinaryReader(state);
        var writer = new BinaryWriter(narrowed);
        ReadFingerprint(spec, reader);
        writer.Write(Fingerprint(spec with { Schedule = spec.Schedule with { Measure = kept } }));
        var stepsDone = reader.ReadInt64();
        writer.Write(stepsDone);
        var random = RandomStream.Read(reader);
        random.Write(writer);
        ChainMeasurements.NarrowStreams(spec.Schedule.Measure, kept, reader, writer);
        var layout = BinLayout.For(spec.Point, spec.Schedule);
        double[] sums = [.. Enumerable.Range(0, layout.Length).Select(_ => reader.ReadDouble())];
        foreach (var slot in layout.SlotsKeptBy(kept))
            writer.Write(sums[slot]);
        ChainMeasurements.NarrowStates(spec.Schedule.Measure, kept, reader, writer);

        // The spins and the rival do not depend on what is measured.
        state.CopyTo(narrowed);
    }

    private static Lattice NewLattice(ChainSpec spec) => LatticeFactory.Create(spec.Point, LatticeFactory.Best, spec.Disorder);

    private void FillLattices(CancellationToken cancel)
    {
        var startUsed = StartingStates.Fill(Lattice, Spec.Schedule.Start, ref _random, cancel);

        // A fall-back is kept as a sum that is never cleared, so it reaches every checkpoint and every bin.
        if (startUsed != Spec.Schedule.Start)
            _sums[Layout.StartFellBack!.Value] = Spec.Schedule.BinSize;
        if (_rival is not null)
            StartingStates.Fill(_rival.Lattice, _rival.Start, isShaken: false, ref _rival.Random);
        _optional.Start(Lattice, cancel);
    }

    private void Read(BinaryReader reader)
    {
        ReadFingerprint(Spec, reader);
        StepsDone = reader.ReadInt64();
        _random = RandomStream.Read(reader);
        _optional.ReadStreams(reader);
        foreach (ref var sum in _sums.AsSpan())
            sum = reader.ReadDouble();
        if (!_optional.TryReadStates(Lattice, reader))
            throw new InvalidDataException($"The checkpoint of {Spec.Point} has a helper lattice that is not allowed.");
        StoredSpins.Read(Lattice, reader);
        if (_rival is not null)
        {
            _rival.Random = RandomStream.Read(reader);
            StoredSpins.Read(_rival.Lattice, reader);
        }
    }

    /// <summary>A checkpoint begins with this number, so that another chain's is noticed.</summary>
    private static ulong Fingerprint(ChainSpec spec) =>
        spec.Stream($"checkpoint {BinLayout.For(spec.Point, spec.Schedule).Length}").NextBits();

    private static void ReadFingerprint(ChainSpec spec, BinaryReader reader)
    {
        if (reader.ReadUInt64() != Fingerprint(spec))
            throw new InvalidDataException($"The checkpoint does not belong to replica {spec.Replica} of {spec.Point}.");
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
        if (Layout.SampleHasBonds is { } hasBonds && Lattice.BondCount > 0)
            _sums[hasBonds]++;
        if (Spec.Point.Model.HasThreeSublattices)
            FrustrationSlots.Add(_sums.AsSpan(Layout.Frustration), sample, _rival?.Lattice.Measure());
        _optional.Add(Lattice, _sums, between);
    }

    private Bin CloseBin()
    {
        var means = new double[_sums.Length];
        for (var slot = 0; slot < means.Length; slot++)
            means[slot] = _sums[slot] / Spec.Schedule.BinSize;
        Array.Clear(_sums, 0, Layout.StartFellBack ?? _sums.Length);
        return new(NextBin - 1, means);
    }

    /// <summary>
    /// A second lattice from another start, which makes the same steps. It only tests whether the first one's start matters.
    /// </summary>
    private sealed class Rival(OrderedState start, Lattice lattice, RandomStream random)
    {
        // A field, because the moves take it by reference.
        public RandomStream Random = random;

        public OrderedState Start { get; } = start;

        public Lattice Lattice { get; } = lattice;
    }
}
