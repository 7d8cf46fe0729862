namespace HardcoreSpins;

/// <summary>What a model with three sublattices adds to a bin, counted from <see cref="BinLayout.Frustration"/>.</summary>
internal static class FrustrationSlots
{
    /// <summary>The squared chirality, and its square.</summary>
    public const int Chirality2 = 0, Chirality4 = 1;

    /// <summary>
    /// With a rival start, the chain's |M|²/V, neighbour correlation and squared chirality, each less the rival's.
    /// </summary>
    public const int FirstGap = 2, Gaps = 3;

    public static readonly string[] Names =
        ["chirality_squared", "chirality_fourth", "rival_gap_m", "rival_gap_neighbours", "rival_gap_chirality"];

    public static int Count(Point point, Start start)
    {
        if (!point.Model.HasThreeSublattices)
            return 0;
        var hasRival = Ergodicity.RivalOf(point, start) is not null;
        return hasRival ? FirstGap + Gaps : FirstGap;
    }

    public static void Add(Span<double> sums, Observation own, Observation? rival)
    {
        sums[Chirality2] += own.ChiralitySquared;
        sums[Chirality4] += own.ChiralitySquared * own.ChiralitySquared;
        if (rival is not { } other)
            return;
        sums[FirstGap] += own.M2 - other.M2;
        sums[FirstGap + 1] += own.NeighbourCorrelation - other.NeighbourCorrelation;
        sums[FirstGap + 2] += own.ChiralitySquared - other.ChiralitySquared;
    }
}
