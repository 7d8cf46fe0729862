namespace HardcoreSpins.Reports;

/// <summary>The line of a bond. One that would run through another site bends round it, or it would pass for two.</summary>
internal static class BondPath
{
    private const int ArcSegments = 10;

    // As shares of the bond's length: how near a site must lie to be in its way, and how far an arc swings out.
    private const double Clearance = 0.02;
    private const double Bulge = 0.16;

    /// <param name="share">How much of the way is drawn.</param>
    public static Spot[] Between(Spot from, Spot to, IReadOnlyList<Spot> sites, double share = 1)
    {
        var along = to - from;
        var across = new Spot(-along.Y, along.X);
        if (!sites.Any(IsInTheWay))
            return [from, from + share * along];

        // An arc bends the same way from whichever end it is drawn.
        var side = (along.X, along.Y).CompareTo((0, 0)) > 0 ? 1 : -1;
        return [.. Enumerable.Range(0, ArcSegments + 1).Select(step => OnArc(share * step / ArcSegments))];

        bool IsInTheWay(Spot site)
        {
            var squaredLength = along.Dot(along);
            var progress = (site - from).Dot(along) / squaredLength;
            var distance = Math.Abs((site - from).Dot(across)) / squaredLength;
            return progress is > Clearance and < 1 - Clearance && distance < Clearance;
        }

        Spot OnArc(double progress) => from + progress * along + side * 4 * Bulge * progress * (1 - progress) * across;
    }
}
