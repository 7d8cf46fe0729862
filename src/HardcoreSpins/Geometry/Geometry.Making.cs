using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using static System.FormattableString;

namespace HardcoreSpins;

// Lattices of one's own. The keys and the order of the derived bonds decide the bits of stored runs, so they never change.
public sealed partial class Geometry
{
    /// <summary>The most sites of a cell.</summary>
    public const int MaxCellSites = 256;

    /// <summary>The most neighbours of a site of a cell or of a random regular graph.</summary>
    public const int MaxNeighbours = 128;

    /// <summary>The most cells that a bond may span along an axis.</summary>
    public const int MaxReach = 8;

    /// <summary>The most sites of a graph that is given as a list.</summary>
    public const int MaxGraphSites = 1 << 21;

    /// <summary>The most bonds of such a graph. One site may have any share of them.</summary>
    public const int MaxGraphBonds = 1 << 22;

    /// <summary>The most characters of a name that a user gives.</summary>
    public const int MaxNameLength = 100;

    // Separates the parts of a key. The store keeps '/' and '+' for itself.
    private const char KeySeparator = '~';

    private const int HashBytes = 8;

    [SetsRequiredMembers]
    private Geometry(Geometry other)
    {
        Name = other.Name;
        Key = other.Key;
        WholeKey = other.WholeKey;
        CellVectors = other.CellVectors;
        Basis = other.Basis;
        Bonds = other.Bonds;
        Faces = other.Faces;
        Open = other.Open;
        SiteDilution = other.SiteDilution;
        BondDilution = other.BondDilution;
        RandomDegree = other.RandomDegree;
        ListedGraph = other.ListedGraph;
        IsConnected = other.IsConnected;
        Shape = other.Shape;
        Colourings = other.Colourings;
        LongestWaves = other.LongestWaves;
        MeasuredAngles = other.MeasuredAngles;
    }

    /// <summary>A cell of one's own. The order of the bonds, and the end from which each is given, do not matter.</summary>
    /// <param name="cell">Its one to three edges in space. Components beyond their number must be 0.</param>
    /// <param name="sites">In units of the edges.</param>
    /// <exception cref="ModelException">The table is faulty or too large.</exception>
    public static Geometry OfCell(
        string name, IReadOnlyList<Position> cell, IReadOnlyList<Position> sites, IReadOnlyList<Bond> bonds)
    {
        CellChecks.CheckCell(cell, sites);
        CellChecks.CheckBonds(cell.Count, sites.Count, bonds);
        var sorted = CellAlgebra.InStandardOrder(bonds);
        return Derive(CheckedName(name), "cell-" + HashOf(cell, sites, sorted), [.. cell], [.. sites], sorted);
    }

    /// <summary>A cell of one's own, with bonds between all sites at the shortest so many distances.</summary>
    /// <exception cref="ModelException">The table is faulty or too large.</exception>
    public static Geometry OfCell(string name, IReadOnlyList<Position> cell, IReadOnlyList<Position> sites, int shells)
    {
        CellChecks.CheckCell(cell, sites);
        return OfCell(name, cell, sites, Shells.Bonds(cell, sites, shells));
    }

    /// <summary>Any graph, with its sites counted from 0. The order of the edges does not matter.</summary>
    /// <exception cref="ModelException">The list is faulty or too large.</exception>
    public static Geometry OfGraph(string name, int sites, IReadOnlyList<(int Site, int Other)> edges)
    {
        var sorted = EdgeList.CheckedAndSorted(sites, edges);
        var graph = SiteGraph.OfEdges(sites, sorted);
        var hash = SHA256.HashData(MemoryMarshal.AsBytes(sorted.AsSpan()));
        return new(CheckedName(name))
        {
            Key = GraphKey(),
            WholeKey = GraphKey(),
            CellVectors = [],
            Basis = [new(0, 0)],
            Bonds = [],
            Faces = [],
            ListedGraph = graph,
            IsConnected = graph.Pieces == 1,
            Colourings = [Colouring.OfGraph(graph)],
        };

        string GraphKey() => Invariant($"graph-{sites}-{Convert.ToHexStringLower(hash, 0, HashBytes)}");
    }

    /// <summary>Graphs that are drawn at random from all in which each site has so many neighbours.</summary>
    /// <exception cref="ModelException">The degree is out of range.</exception>
    public static Geometry RandomRegular(int degree)
    {
        if (degree is < 2 or > MaxNeighbours)
            throw ModelException.Of($"random-regular = {degree} is out of range: it must lie between 2 and {MaxNeighbours}");
        return new(Invariant($"random-regular-{degree}"))
        {
            CellVectors = [],
            Basis = [new(0, 0)],
            Bonds = [],
            Faces = [],
            RandomDegree = degree,
            Colourings = [Colouring.None(sites: 1)],
        };
    }

    /// <summary>The same lattice under another name.</summary>
    /// <exception cref="ModelException">The name is empty, too long, or holds a control character.</exception>
    public Geometry WithName(string name) => new(this) { Name = CheckedName(name) };

    /// <summary>
    /// The same sites, with bonds between all that lie at the shortest so many distances. One shell leaves the lattice as it is.
    /// </summary>
    /// <exception cref="ModelException">
    /// This is a graph, is open or diluted already, or would have too many neighbours.
    /// </exception>
    public Geometry WithShells(int shells)
    {
        if (IsGraph)
            throw ModelException.Of($"{this} is a graph, which has no distances and so no shells");
        if (!IsWhole)
            throw ModelException.Of($"{this} must get its shells before its open boundaries and its dilution");
        if (shells == 1)
            return this;
        var bonds = Shells.Bonds(CellVectors, Basis, shells);
        CellChecks.CheckBonds(Dimensions, Basis.Count, bonds);
        var suffix = Invariant($"shells-{shells}");
        return Derive($"{Name}-{suffix}", Key + KeySeparator + suffix, CellVectors, Basis, bonds);
    }

    /// <summary>The same lattice with no bond across the ends of these axes either.</summary>
    /// <exception cref="ModelException">The lattice has no such axis.</exception>
    public Geometry WithOpen(Axes axes)
    {
        var ownAxes = (Axes)((1 << Dimensions) - 1);
        if (IsGraph && axes != Axes.None)
            throw ModelException.Of($"{this} is a graph, which has no boundaries to open");
        if ((axes & ~ownAxes) != Axes.None)
            throw ModelException.Of($"{this} has no axis {Letters(axes & ~ownAxes)}: it has only {Letters(ownAxes)}");
        return Masked(Open | axes, SiteDilution, BondDilution, Suffixes('-', axes & ~Open, 0, 0));
    }

    /// <summary>
    /// The same lattice, with each site and each bond missing by chance. The chances are rounded to 12 decimals.
    /// </summary>
    /// <exception cref="ModelException">A chance is out of range, or the lattice is diluted already.</exception>
    public Geometry WithDilution(double sites, double bonds)
    {
        if (IsDiluted)
            throw ModelException.Of($"{this} is diluted already");
        sites = CheckedChance(sites, "site-dilution");
        bonds = CheckedChance(bonds, "bond-dilution");
        return Masked(Open, sites, bonds, Suffixes('-', Axes.None, sites, bonds));
    }

    /// <summary>A whole lattice from a checked table.</summary>
    private static Geometry Derive(
        string name, string key, IReadOnlyList<Position> cell, IReadOnlyList<Position> sites, Bond[] bonds)
    {
        var isConnected = Connectivity.IsConnected(cell.Count, sites.Count, bonds);
        return new(name)
        {
            Key = key,
            WholeKey = key,
            CellVectors = cell,
            Basis = sites,
            Bonds = bonds,
            Faces = cell.Count == 2 && isConnected ? PlaneFaces.Of(cell, sites, bonds) : [],
            IsConnected = isConnected,
            Shape = isConnected ? CellSymmetry.ShapeOf(cell, sites.Count, bonds) : TorusShape.Other,
            Colourings = [Colouring.OfCell(cell.Count, sites.Count, bonds)],
            LongestWaves = TorusWaves.Longest(cell, (1, 1, 1), Axes.None).Waves,
        };
    }

    private Geometry Masked(Axes open, double siteDilution, double bondDilution, string addedToName)
    {
        if (addedToName.Length == 0)
            return this;
        var isDiluted = siteDilution > 0 || bondDilution > 0;
        return new(this)
        {
            Name = Name + addedToName,
            Key = WholeKey + Suffixes(KeySeparator, open, siteDilution, bondDilution),
            Open = open,
            SiteDilution = siteDilution,
            BondDilution = bondDilution,
            Faces = isDiluted ? [] : Faces,
            Shape = open == Axes.None ? Shape : TorusShape.Other,

            // The 120° state need not be the ordered state of a frustrated lattice that lacks some bonds.
            Colourings = [IsBipartite ? Colouring : Colouring.None(Basis.Count)],
            LongestWaves = IsGraph ? [] : TorusWaves.Longest(CellVectors, (1, 1, 1), open).Waves,
            MeasuredAngles = [],
        };
    }

    private static string Suffixes(char separator, Axes open, double siteDilution, double bondDilution)
    {
        var suffixes = open == Axes.None ? "" : $"{separator}open-{Letters(open).Replace(", ", "", StringComparison.Ordinal)}";
        if (siteDilution > 0)
            suffixes += Invariant($"{separator}site-{siteDilution:0.############}");
        if (bondDilution > 0)
            suffixes += Invariant($"{separator}bond-{bondDilution:0.############}");
        return suffixes;
    }

    private static string Letters(Axes axes) => axes.ToString().ToLowerInvariant();

    private static double CheckedChance(double chance, string name)
    {
        var rounded = Math.Round(chance, 12);
        if (rounded is >= 0 and < 1)
            return Math.Abs(rounded);
        throw ModelException.Of($"{name} = {chance} is out of range: it is the chance of being missing, from 0 to below 1");
    }

    private static string CheckedName(string name)
    {
        if (string.IsNullOrWhiteSpace(name) || name.Length > MaxNameLength || name.Any(char.IsControl))
            throw ModelException.Of($"a lattice's name needs 1 to {MaxNameLength} characters, on one line");
        return name;
    }

    private static string HashOf(IReadOnlyList<Position> cell, IReadOnlyList<Position> sites, Bond[] bonds)
    {
        // Adding 0 turns −0 into 0.
        double[] numbers =
        [
            cell.Count, sites.Count,
            .. cell.Concat(sites).SelectMany(place => new[] { place.X + 0.0, place.Y + 0.0, place.Z + 0.0 }),
            .. bonds.SelectMany(bond => new double[] { bond.From, bond.To.Basis, bond.To.X, bond.To.Y, bond.To.Z }),
        ];
        return Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(numbers.AsSpan())), 0, HashBytes);
    }
}
