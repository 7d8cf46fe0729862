namespace HardcoreSpins;

/// <summary>
/// ln Z/V, by integrating its slope along the <see cref="EntropyPath"/>. Each node has two helper lattices, one for each
/// <see cref="Approach"/>. They have the chain's sites and bonds, and make a step whenever the chain does.
/// </summary>
internal sealed class EntropyMeasurement(Point point, Schedule schedule) : IStatefulMeasurement
{
    private static readonly Approach[] Approaches = Enum.GetValues<Approach>();

    private readonly EntropyPath _path = new(point);
    private readonly EntropySlots _slots = EntropySlots.Of(point);

    // What Advance found in this step, by slot.
    private readonly double[] _values = new double[EntropySlots.Of(point).Count];

    // Both are set by Start or Load. The list is in the order of the steps and of the checkpoint.
    private (IHelperLattice Lattice, int Slot, double Weight)[] _helpers = [];
    private double _freeEntropy;

    public static MeasurementDefinition Definition { get; } = new()
    {
        Name = "entropy",
        Refusal = model => model.IsClock ? ClockHelpers.Refusal(model) : null,
        Slots = (point, _) => EntropySlots.Of(point).Groups,
        Columns = [ResultColumn.MeanOf("entropy", EntropySlots.Entropy) with { Rarity = Rarity.Overlaps }],
        Cost = (point, _) => point.Model.IsClock ? ClockHelpers.CostOf(point) : ContinuousHelpers.CostOf(point),
        Create = (point, schedule) => new EntropyMeasurement(point, schedule),
        HasState = true,
    };

    public long StateBytes => _helpers.Sum(helper => helper.Lattice.StateBytes);

    public void Start(Lattice lattice, ref RandomStream random, CancellationToken cancel) =>
        CreateHelpers(lattice).Start(lattice, ref random, cancel);

    public void Advance(long step, ref RandomStream random, Action? between)
    {
        var isThermalizing = step <= schedule.Thermalization;
        var integral = 0.0;
        foreach (var (helper, slot, weight) in _helpers)
        {
            between?.Invoke();
            if (isThermalizing)
                helper.Thermalize((double)step / schedule.Thermalization, ref random, between);
            else
                _values[slot] = weight * helper.MoveAndMeasureSlope(ref random, between);
            integral += _values[slot] / Approaches.Length;
        }
        _values[EntropySlots.Entropy] = _freeEntropy - integral;
    }

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        for (var slot = 0; slot < _values.Length; slot++)
            sums[slot] += _values[slot];
    }

    public void Save(BinaryWriter writer)
    {
        foreach (var helper in _helpers)
            helper.Lattice.Save(writer);
    }

    public bool TryLoad(Lattice lattice, BinaryReader reader)
    {
        CreateHelpers(lattice);
        return _helpers.All(helper => helper.Lattice.TryLoad(reader));
    }

    private IHelperLattices CreateHelpers(Lattice lattice)
    {
        IHelperLattices helpers = point.Model.IsClock ? new ClockHelpers(lattice, _path) : new ContinuousHelpers(lattice, _path);
        _freeEntropy = helpers.FreeEntropy;
        _helpers =
        [
            .. from node in Enumerable.Range(0, _slots.Nodes)
               from approach in Approaches
               select (helpers[node, approach], _slots.Term(node, approach), _path.Weights[node]),
        ];
        return helpers;
    }
}
