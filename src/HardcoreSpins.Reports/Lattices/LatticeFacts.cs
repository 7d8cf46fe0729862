using static System.FormattableString;

namespace HardcoreSpins.Reports;

/// <summary>What <c>describe</c> and the report say of a lattice, a labelled line at a time. All of it is plain text.</summary>
internal static class LatticeFacts
{
    // Up to so many sites of a cell, each one's neighbours are listed.
    private const int MostListedSites = 8;

    // A larger sample would take long to draw.
    private const int MostSampledSites = 1 << 20;

    /// <summary>Those of the named lattices. Asking for them makes none, which keeps the start of the program quick.</summary>
    public static IEnumerable<string> Names => Geometry.Names;

    public static IEnumerable<(string Label, string Text)> Of(SweepLattice lattice)
    {
        var geometry = lattice.Geometry;
        yield return ("Lattice", geometry.Name);
        yield return geometry.IsGraph ? ("Graph", Graph(geometry)) : ("Cell", Cell(geometry));
        if (lattice.Points.Count > 0 && geometry.ListedGraph is null)
            yield return ("Sizes", Sizes(lattice));
        yield return ("Neighbours", Neighbours(geometry));
        yield return ("Bipartite", Bipartite(geometry));
        yield return ("Connected", Connected(lattice));
        if (!geometry.IsGraph)
            yield return ("Boundaries", Boundaries(geometry));
        if (geometry.HasDisorder)
            yield return ("Disorder", Disorder(lattice));
        if (geometry.HasDisorder && IsQuickToSample(lattice))
            yield return ("Sample 0", FirstSample(lattice));
        yield return ("Faces", Faces(geometry));
        yield return ("Shape", Shape(geometry));
        if (lattice.Points.Count > 0)
            yield return ("Kernel", Kernels(lattice));
        if (geometry.Key != geometry.Name)
            yield return ("Key", geometry.Key);
    }

    public static bool IsQuickToSample(SweepLattice lattice) => lattice.Sizes[0].Sites <= MostSampledSites;

    /// <summary>Why a lattice has no <see cref="Geometry.Faces"/>.</summary>
    public static string WhyNoFaces(Geometry geometry) => geometry switch
    {
        { IsGraph: true } => "a graph has no positions",
        { Dimensions: 1 } => "the lattice has one dimension",
        { IsDiluted: true } => "dilution leaves holes of any size",
        { Dimensions: 3 } => "in three dimensions only the cubic lattice has faces",
        { IsConnected: false } => "the lattice falls apart",
        _ => "its bonds cross or overlap",
    };

    /// <summary>As in <c>4</c> or <c>3 to 6</c>.</summary>
    public static string Range(long least, long most) =>
        least == most ? Invariant($"{least:N0}") : Invariant($"{least:N0} to {most:N0}");

    private static string Graph(Geometry geometry) => geometry.ListedGraph is { } graph
        ? $"{Count(graph.Sites, "site")} and {Count(graph.BondCount, "bond")}"
        : "random and regular";

    private static string Cell(Geometry geometry) =>
        $"{Count(geometry.Basis.Count, "site")} and {Count(geometry.Bonds.Count, "bond")}, "
        + $"in {Count(geometry.Dimensions, "dimension")}";

    private static string Sizes(SweepLattice lattice)
    {
        var points = lattice.Sizes;
        var sizes = string.Join(", ", points.Select(point => point.Size));
        return lattice.Geometry.IsGraph ? $"{sizes} sites" : $"{sizes}, with {Range(points[0].Sites, points[^1].Sites)} sites";
    }

    private static string Neighbours(Geometry geometry)
    {
        var fewest = geometry.FewestNeighbours;
        var most = geometry.MostNeighbours;
        var fewer = (geometry.Open != Axes.None, geometry.IsDiluted) switch
        {
            (true, true) => ", less those lost to open ends and dilution",
            (true, false) => ", and fewer at the open ends",
            (false, true) => ", before dilution",
            _ => "",
        };
        if (fewest == most)
            return $"{Range(fewest, most)} a site{fewer}";
        if (geometry.IsGraph || geometry.Basis.Count > MostListedSites)
            return Invariant($"{Range(fewest, most)} a site, {geometry.MeanNeighbours:0.##} on average{fewer}");
        var counts = CellAlgebra.NeighboursOfEach(geometry.Bonds, geometry.Basis.Count).Select(site => site.Length);
        return $"{string.Join(", ", counts)} for the cell's sites in turn{fewer}";
    }

    private static string Bipartite(Geometry geometry)
    {
        if (geometry.RandomDegree is not null)
            return "no: a random graph counts as having odd loops, which frustrate exclusion";
        if (geometry is { IsBipartite: false, IsConnected: false, IsGraph: false })
            return "no two sublattices repeat within two cells, so exclusion counts as frustrated";
        if (!geometry.IsBipartite)
            return $"no{(geometry.IsDiluted ? ", before dilution" : "")}: odd loops frustrate exclusion";

        var colouring = geometry.Colouring;
        var sites = geometry.ListedGraph?.Sites ?? geometry.Basis.Count;
        var second = Enumerable.Range(0, sites).Sum(site => colouring.Of(geometry.IsGraph ? new(0, site) : new(site)));
        var areEqual = colouring.Period > 1 || 2 * second == sites;
        var unit = geometry.IsGraph ? "sites" : "sites a cell";
        return areEqual ? "yes" : Invariant($"yes, with sublattices of {sites - second:N0} and {second:N0} {unit}");
    }

    private static string Connected(SweepLattice lattice) => lattice.Geometry switch
    {
        { IsConnected: false, ListedGraph: { } graph } => $"no: it falls apart into {Count(graph.Pieces, "piece")}",
        { IsConnected: false } => "no: it falls apart into pieces that no bond joins",
        { RandomDegree: not null } => "that depends on the sample",
        { IsDiluted: true } => "yes before dilution, but a sample may fall apart",
        { Open: not Axes.None } when IsQuickToSample(lattice) => ConnectedBetweenOpenEnds(lattice.Sizes[0]),
        { Open: not Axes.None } => "yes, unless an open end cuts some sites off",
        _ => "yes",
    };

    private static string ConnectedBetweenOpenEnds(Point point)
    {
        var pieces = SiteGraph.Of(point, disorder: default).Pieces;
        return pieces == 1 ? "yes" : $"no: at size {point.Size} the open ends cut it into {Count(pieces, "piece")}";
    }

    private static string Boundaries(Geometry geometry)
    {
        var periodic = (Axes)((1 << geometry.Dimensions) - 1) & ~geometry.Open;
        if (geometry.Open == Axes.None)
            return "periodic";
        return periodic == Axes.None ? "open" : $"open along {Letters(geometry.Open)}, periodic along {Letters(periodic)}";

        static string Letters(Axes axes) => axes.ToString().ToLowerInvariant().Replace(", ", " and ");
    }

    private static string Disorder(SweepLattice lattice)
    {
        var geometry = lattice.Geometry;
        List<string> parts = [];
        if (geometry.SiteDilution > 0)
            parts.Add(Invariant($"each site is missing with the chance {geometry.SiteDilution:0.############}"));
        if (geometry.BondDilution > 0)
            parts.Add(Invariant($"each bond is missing with the chance {geometry.BondDilution:0.############}"));
        var replicas = lattice.Points.Select(point => point.Replicas).ToArray();
        var samples = replicas.Max() == 1 ? "1 sample" : $"{Range(replicas.Min(), replicas.Max())} samples";
        parts.Add($"{samples} of each size, one for each replica");
        return string.Join("; ", parts);
    }

    private static string FirstSample(SweepLattice lattice)
    {
        var point = lattice.Sizes[0];
        var sample = SiteGraph.Of(point, lattice.FirstSample);
        var size = lattice.Geometry.ListedGraph is null ? $", at size {point.Size}" : "";
        return $"{Count(sample.PresentSites, "site")} and {Count(sample.BondCount, "bond")} "
            + $"in {Count(sample.Pieces, "piece")}{size}";
    }

    private static string Faces(Geometry geometry)
    {
        if (geometry.Faces.Count == 0)
            return $"none to count vortices on: {WhyNoFaces(geometry)}";
        var kinds = geometry.Faces.CountBy(face => face.Count).OrderBy(kind => kind.Key)
            .Select(kind => Invariant($"{kind.Value} of {kind.Key} bonds"));
        return $"{string.Join(" and ", kinds)} in each cell";
    }

    private static string Shape(Geometry geometry) => geometry switch
    {
        { Shape: TorusShape.Square } => "equal sides make a square torus",
        { Shape: TorusShape.Slanted } => "equal sides make a torus with an angle of 60°",
        { Shape: TorusShape.Cubic } => "equal sides make a cubic torus",
        { IsGraph: true } => "none, so there is no ξ/L",
        { LongestWaves.Count: 0 } => "no side is periodic, so there is no ξ/L",
        { Dimensions: 1 } => "a ring",
        _ => "none for which universal values of ξ/L and U are known",
    };

    /// <summary>The kernel, or each of several with the spins that it runs.</summary>
    private static string Kernels(SweepLattice lattice)
    {
        var kernels = lattice.Points.Select(point => point.Point).GroupBy(Lattice.KernelName).ToArray();
        if (kernels.Length == 1)
            return kernels[0].Key;
        return string.Join("; ", kernels.Select(kernel => $"{kernel.Key} for {SpinsAndSizes(kernel)}"));

        string SpinsAndSizes(IEnumerable<Point> points)
        {
            var spins = string.Join(" and ", points.Select(point => SpinsOf(point.Model)).Distinct());
            var sizes = points.Select(point => point.Size).Distinct().ToArray();
            return sizes.Length == lattice.Sizes.Count ? $"{spins} spins" : $"{spins} spins at size {string.Join(", ", sizes)}";
        }

        static string SpinsOf(Model model) => model.IsXY ? "XY" : model.SpinsName;
    }

    private static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
