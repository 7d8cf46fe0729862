namespace HardcoreSpins;

/// <summary>
/// The entropy's slots: the entropy itself, and then each node's term of the integral, once for each <see cref="Approach"/>. The
/// entropy is that of free spins, less the mean of the two sums.
/// </summary>
internal readonly record struct EntropySlots(int Nodes)
{
    public const int Entropy = 0;

    public SlotGroup[] Groups =>
    [
        SlotGroup.Single("entropy"),
        SlotGroup.Series("entropy_term_from_order_n", Nodes),
        SlotGroup.Series("entropy_term_from_disorder_n", Nodes),
    ];

    public int Count => 1 + 2 * Nodes;

    public static EntropySlots Of(Point point) => new(EntropyPath.NodeCount(point));

    public int Term(int node, Approach approach) => 1 + (int)approach * Nodes + node;
}
