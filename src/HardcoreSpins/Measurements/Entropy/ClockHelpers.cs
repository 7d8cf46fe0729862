using System.Runtime.InteropServices;

namespace HardcoreSpins;

/// <summary>The helper lattices of clock spins, each in the <see cref="SoftWindow"/> of its node.</summary>
internal sealed class ClockHelpers : IHelperLattices
{
    // The helpers that come from disorder are cooled through the nodes in this share of the thermalization. A quench would leave
    // them with more defects than need be.
    private const double CoolingShare = 0.5;

    private readonly int _states;
    private readonly SoftWindow[] _windows;
    private readonly SoftClockMoves _moves;
    private readonly Helper[] _fromOrder, _fromDisorder;

    public ClockHelpers(Lattice sample, EntropyPath path)
    {
        var model = sample.Point.Model;
        var graph = sample.Graph;
        _states = model.N!.Value;
        _windows = [.. path.Widths.Select(width => new SoftWindow(model, width))];
        _moves = new(graph);
        _fromOrder = [.. _windows.Select((_, node) => new Helper(this, node, Approach.FromOrder, new int[graph.Sites]))];
        _fromDisorder = [.. _windows.Select((_, node) => new Helper(this, node, Approach.FromDisorder, new int[graph.Sites]))];
        FreeEntropy = Elementary.Log(_states) * graph.PresentSites / graph.Sites;
    }

    public double FreeEntropy { get; }

    public IHelperLattice this[int node, Approach approach] =>
        approach == Approach.FromOrder ? _fromOrder[node] : _fromDisorder[node];

    public static string? Refusal(Model model) => SoftWindow.MostExcess(model) > int.MaxValue
        ? $"{model} has too many states and neighbours for the entropy: their product must stay below 4e9"
        : null;

    public static MeasurementCost CostOf(Point point)
    {
        var helpers = 2 * EntropyPath.NodeCount(point);
        var candidates = Math.Min(point.Model.N!.Value, SoftClockMoves.MostCandidates);
        var nanoseconds = 4 + 4 * candidates + 3.5 * point.Model.Geometry.MeanNeighbours;
        var scratchBytes = sizeof(int) + sizeof(bool) + PressureEstimator.GraphBytesPerSite(point);
        return new(helpers * nanoseconds, helpers * sizeof(int) + scratchBytes) { StateBytesPerSite = helpers * sizeof(int) };
    }

    public void Start(Lattice lattice, ref RandomStream random, CancellationToken cancel)
    {
        var width = lattice.Sites.Width;
        var allowed = new int[lattice.Point.Sites];
        for (var site = 0; site < allowed.Length; site++)
            allowed[site] = (int)Math.Round(lattice.Direction(site % width, site / width) * _states);
        foreach (var helper in _fromOrder)
            allowed.CopyTo(helper.Spins, 0);
        foreach (var helper in _fromDisorder)
        {
            cancel.ThrowIfCancellationRequested();
            foreach (ref var spin in helper.Spins.AsSpan())
                spin = (int)random.NextBelow((ulong)_states);
        }
    }

    private sealed class Helper(ClockHelpers all, int node, Approach approach, int[] spins) : IHelperLattice
    {
        public int[] Spins => spins;

        public long StateBytes => (long)sizeof(int) * spins.Length;

        public void Thermalize(double progress, ref RandomStream random, Action? between)
        {
            var cooledTo = (int)(all._windows.Length * progress / CoolingShare);
            var nodeNow = approach == Approach.FromDisorder ? Math.Min(node, cooledTo) : node;
            Move(all._windows[nodeNow], ref random, between);
        }

        public double MoveAndMeasureSlope(ref RandomStream random, Action? between)
        {
            var window = all._windows[node];
            return Move(window, ref random, between) / (spins.Length * window.WidthPerLogQ);
        }

        public void Save(BinaryWriter writer) => writer.Write(MemoryMarshal.AsBytes(spins.AsSpan()));

        public bool TryLoad(BinaryReader reader)
        {
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(spins.AsSpan()));
            return !spins.AsSpan().ContainsAnyExceptInRange(0, all._states - 1);
        }

        /// <summary>Returns the sweep's estimate of the excess.</summary>
        private double Move(SoftWindow window, ref RandomStream random, Action? between)
        {
            all._moves.Reflect(spins, window, ref random);
            between?.Invoke();
            return all._moves.Sweep(spins, window, ref random);
        }
    }
}
