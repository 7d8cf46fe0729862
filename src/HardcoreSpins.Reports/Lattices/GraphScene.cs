using static System.FormattableString;

namespace HardcoreSpins.Reports;

/// <summary>The scene of a graph: all of it, at the sweep's smallest size.</summary>
internal static class GraphScene
{
    private const int MostNumberedSites = 60;

    public static LatticeScene Of(SweepLattice lattice)
    {
        var geometry = lattice.Geometry;
        var point = lattice.Sizes[0];
        if (WhyNotDrawn(point) is { } reason)
            return new([], [], reason);

        // A random graph is only known after its dilution, so its missing bonds cannot be shown.
        var sample = SiteGraph.Of(point, lattice.FirstSample);
        var whole = geometry.ListedGraph ?? sample;
        var spots = GraphLayout.Of(whole);
        var sites = spots.Select((spot, site) => new SceneSite(
            spot,
            Number: spots.Length <= MostNumberedSites ? site : null,
            Sublattice: geometry.IsBipartite ? geometry.Colouring.Of(new SiteOffset(Basis: 0, site)) : 0,
            IsMissing: !sample.IsPresent(site)));
        var bonds = whole.Bonds().Select(bond => new SceneBond(
            BondPath.Between(spots[bond.Site], spots[bond.Other], spots),
            sample.NeighboursOf(bond.Site).Contains(bond.Other) ? BondRole.Highlighted : BondRole.Missing));
        return new([.. sites], [.. bonds], Caption(point));
    }

    /// <summary>Null if the graph is drawn.</summary>
    public static string? WhyNotDrawn(Point point) => GraphLayout.CanPlace(point)
        ? null
        : Invariant($"With {point.Sites:N0} sites and {GraphLayout.BondsOf(point):N0} bonds, this graph is too large to draw. ")
            + Invariant($"The limits are {GraphLayout.MostSites:N0} sites and {GraphLayout.MostBonds:N0} bonds.");

    private static string Caption(Point point)
    {
        var geometry = point.Model.Geometry;
        List<string> sentences = [];
        if (geometry.HasDisorder)
            sentences.Add(Invariant($"Sample 0 with {point.Sites:N0} sites."));
        sentences.Add("A graph has no positions, so these are chosen to keep neighbours close.");
        if (geometry.IsBipartite)
            sentences.Add(SceneCaptions.Sublattices);
        if (geometry.IsDiluted && geometry.ListedGraph is not null)
            sentences.Add(SceneCaptions.Missing(geometry));
        else if (geometry.SiteDilution > 0)
            sentences.Add("Hollow sites are missing.");
        return string.Join(' ', sentences);
    }
}
