namespace HardcoreSpins;

/// <summary>The helper lattices of XY and vector spins. Each is the same model at the Δ of its node.</summary>
internal sealed class ContinuousHelpers : IHelperLattices
{
    private readonly Helper[] _fromOrder, _fromDisorder;

    public ContinuousHelpers(Lattice sample, EntropyPath path)
    {
        var pressure = PressureEstimator.For(sample, LatticeFactory.Best);
        Point[] points = [.. path.Widths.Select(width => AtWidth(sample.Point, width))];
        _fromOrder = [.. points.Select(point => new Helper(sample.SiblingAt(point), pressure))];
        _fromDisorder = [.. points.Select(point => new Helper(sample.SiblingAt(point), pressure))];
    }

    /// <summary>Z is the share of all configurations that is allowed.</summary>
    public double FreeEntropy => 0;

    public IHelperLattice this[int node, Approach approach] =>
        approach == Approach.FromOrder ? _fromOrder[node] : _fromDisorder[node];

    public static MeasurementCost CostOf(Point point)
    {
        var pressure = PressureEstimator.CostOf(point);
        var kernel = Kernel.For(point).CostsOf(point);
        Point[] nodes = [.. new EntropyPath(point).Widths.Select(width => AtWidth(point, width))];
        var helpers = 2 * nodes.Length;
        var moves = 2 * nodes.Sum(node => ChainCost.NanosecondsOfMoves(node, StepAt(node), kernel));
        return new(
            NanosecondsPerSite: moves / point.Sites + helpers * (kernel.PerMeasuredSite + pressure.NanosecondsPerSite),
            BytesPerSite: helpers * kernel.MemoryBytes / point.Sites + pressure.BytesPerSite)
        {
            StateBytesPerSite = helpers * kernel.SpinBytes,
        };
    }

    public void Start(Lattice lattice, ref RandomStream random, CancellationToken cancel)
    {
        foreach (var helper in _fromOrder)
            StartInOrder(helper.Lattice, lattice, ref random, cancel);

        // A search that fails takes long, and would fail again in any narrower window.
        var canFindDisorder = true;
        foreach (var helper in _fromDisorder)
        {
            canFindDisorder = canFindDisorder && DisorderedStart.TryFill(helper.Lattice, ref random, cancel);
            if (!canFindDisorder)
                StartInOrder(helper.Lattice, lattice, ref random, cancel);
        }
    }

    private static Point AtWidth(Point point, double deltaOverPi)
    {
        var model = point.Model;
        return new(Model.Vector(model.Components, deltaOverPi, model.Sense).On(model.Geometry), point.Size);
    }

    // A run does not store the helpers' steps, so they keep to the first version, whatever the default becomes.
    private static StepPlan StepAt(Point point) => DefaultStep.Versions[0](point, Update.Hybrid, null);

    private static void StartInOrder(Lattice helper, Lattice ofChain, ref RandomStream random, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();

        // Without a known pattern a search might fail. But the chain's own spins are allowed in every wider window.
        if (helper.Point.Model is { IsFrustrated: true, HasThreeSublattices: false })
            StoredSpins.Copy(ofChain, helper);
        else
            StartingStates.Fill(helper, HardcoreSpins.Start.Ideal, ref random, cancel);
    }

    private sealed class Helper(Lattice lattice, PressureEstimator pressure) : IHelperLattice
    {
        private readonly StepPlan _step = StepAt(lattice.Point);

        public Lattice Lattice => lattice;

        public long StateBytes => StoredSpins.BytesOf(lattice);

        public void Thermalize(double progress, ref RandomStream random, Action? between) => Move(ref random, between);

        // The width is Δ/π, and the pressure is the derivative by Δ.
        public double MoveAndMeasureSlope(ref RandomStream random, Action? between)
        {
            Move(ref random, between);
            between?.Invoke();
            return Math.PI * pressure.Estimate(lattice);
        }

        public void Save(BinaryWriter writer) => StoredSpins.Write(lattice, writer);

        public bool TryLoad(BinaryReader reader)
        {
            StoredSpins.Read(lattice, reader);
            return lattice.IsAllowed();
        }

        private void Move(ref RandomStream random, Action? between) =>
            StepMoves.Make(lattice, ref random, _step, sizes: null, estimator: null, between);
    }
}
