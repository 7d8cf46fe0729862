namespace HardcoreSpins.Simulator;

/// <summary>The sweeps of a world, and the bins that an undisturbed run of each would make.</summary>
internal sealed class Catalogue
{
    private static readonly Dictionary<string, Sweep> Parsed = [];
    private readonly Dictionary<string, List<ChainPlan>> _plans = [];
    private readonly OrderedDictionary<(string Sweep, ChainId Chain), TrueChain> _chains = [];

    /// <summary>How many real bins each simulated one stands for on the network.</summary>
    public int BinWeight { get; init; } = 1;

    /// <summary>Whether checkpoints have their real size. Otherwise their parts are small, and say what they belong to.</summary>
    public bool HasFullCheckpoints { get; init; }

    /// <summary>The bin at which a point meets its target errors, once all its replicas have reached it.</summary>
    public static int StoppingBin(SweepPoint point) => Math.Min(point.Bins, 30 + point.Point.Size.Width % 7);

    public static int BinsNeeded(SweepPoint point) => point.TargetErrors.Count > 0 ? StoppingBin(point) : point.Bins;

    public static Sweep Parse(string text)
    {
        lock (Parsed)
            return Parsed.TryGetValue(text, out var sweep) ? sweep : Parsed[text] = SweepFile.Parse(text);
    }

    /// <summary>The record that a node with this clock would make.</summary>
    public static SweepRecord Edit(string text, SweepRecord? stored, long wallClock) =>
        SweepRecord.Of(Parse(text), stored) is var record && ReferenceEquals(record, stored)
            ? stored
            : record with { EditedAtUnixMilliseconds = wallClock };

    public List<ChainPlan> PlansOf(SweepRecord record) =>
        _plans.TryGetValue(record.Text, out var plans) ? plans : _plans[record.Text] = ChainPlan.AllOf(Parse(record.Text));

    public TrueChain this[int number] => _chains.GetAt(number).Value;

    public TrueChain this[string sweep, ChainId chain] =>
        _chains.TryGetValue((sweep, chain), out var known) ? known : _chains[(sweep, chain)] = new TrueChain(_chains.Count);
}

/// <summary>One chain as a sound machine computes it, and what has become of it on all machines.</summary>
internal sealed class TrueChain(int number)
{
    private const int Means = 7;

    private readonly List<double[]> _bins = [];
    private readonly List<ulong> _digests = [0];

    public int Number => number;

    /// <summary>The generations in which a faulty machine has made wrong bins.</summary>
    public HashSet<int> Spoilt { get; } = [];

    /// <summary>Steps up to here have been made before, so making them is no progress.</summary>
    public long FurthestStep { get; set; }

    /// <param name="fault">Not 0 once a faulty machine has spoilt the lattice.</param>
    public double[] Bin(int index, int fault = 0)
    {
        while (_bins.Count <= index)
        {
            _bins.Add([number, _bins.Count, .. new double[Means - 2]]);
            _digests.Add(new BinRun(0, _digests[^1], [_bins[^1]]).DigestAt(1));
        }
        return fault == 0 ? _bins[index] : [number, index, fault, .. new double[Means - 3]];
    }

    public ulong DigestBefore(int index)
    {
        Bin(index);
        return _digests[index];
    }
}
