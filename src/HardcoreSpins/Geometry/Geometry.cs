namespace HardcoreSpins;

/// <summary>A place in units of the cell's vectors, or a vector in space.</summary>
public readonly record struct Position(double X, double Y, double Z = 0);

/// <summary>One of a cell's sites, in the cell that lies so many cells away along each axis.</summary>
public readonly record struct SiteOffset(int Basis, int X = 0, int Y = 0, int Z = 0);

/// <summary>A bond that every cell has, from one of its own sites to one of the same or another cell.</summary>
public readonly record struct Bond(int From, SiteOffset To)
{
    /// <summary>The same bond, seen from its other end.</summary>
    public Bond Reversed() => new(To.Basis, new(From, -To.X, -To.Y, -To.Z));
}

/// <summary>
/// A lattice as data: a cell that repeats, with its boundaries and its dilution, or else a graph. The kernels, the measurements
/// and the pictures work from this alone. It is checked when it is made, and never changes.
/// </summary>
/// <remarks>
/// Two geometries are equal if they have the same <see cref="Key"/>. A graph has no cell vectors, and counts as a row of cells
/// with one site each and no <see cref="Bonds"/>: <see cref="SiteGraph"/> gives the bonds of every kind of lattice.
/// </remarks>
public sealed partial class Geometry : IEquatable<Geometry>
{
    private Geometry(string name)
    {
        Name = name;
        Key = name;
        WholeKey = name;
    }

    /// <summary>As tables spell it. It is only a label.</summary>
    public string Name { get; private init; }

    /// <summary>The lattice's identity, which follows from its content. Stored runs depend on this text.</summary>
    public string Key { get; private init; }

    /// <summary>The edges of a cell in space. Those of the named lattices have length 1.</summary>
    public required IReadOnlyList<Position> CellVectors { get; init; }

    /// <summary>The sites of a cell, in units of its vectors.</summary>
    public required IReadOnlyList<Position> Basis { get; init; }

    /// <summary>The bonds of a cell, before open boundaries and dilution take any away.</summary>
    public required IReadOnlyList<Bond> Bonds { get; init; }

    /// <summary>
    /// The smallest loops of a cell, each with its corners in anticlockwise order. Vortices sit on them. There are none where
    /// bonds cross, where dilution leaves holes, and outside the plane except on the cubic lattice.
    /// </summary>
    public required IReadOnlyList<IReadOnlyList<SiteOffset>> Faces { get; init; }

    /// <summary>The axes whose two ends no bond joins.</summary>
    public Axes Open { get; private init; }

    /// <summary>The chance that a site is missing, and its bonds with it.</summary>
    public double SiteDilution { get; private init; }

    /// <summary>The chance that a bond is missing.</summary>
    public double BondDilution { get; private init; }

    /// <summary>The neighbours of each site of a random regular graph; null for any other lattice.</summary>
    public int? RandomDegree { get; private init; }

    /// <summary>The only size of a graph that was given as a list; null for any other lattice.</summary>
    public Torus? FixedSize => ListedGraph is null ? null : Torus.Line(ListedGraph.Sites);

    /// <summary>1, 2 or 3, or 0 for a graph.</summary>
    public int Dimensions => CellVectors.Count;

    public bool IsGraph => Dimensions == 0;

    public bool IsDiluted => SiteDilution > 0 || BondDilution > 0;

    /// <summary>Whether each replica has a sample of its own: see <see cref="Disorder"/>.</summary>
    public bool HasDisorder => IsDiluted || RandomDegree is not null;

    /// <summary>Whether every cell of the torus has all its sites and <see cref="Bonds"/>.</summary>
    public bool IsWhole => !IsGraph && Open == Axes.None && !IsDiluted;

    /// <summary>False if the endless lattice, or the graph, falls into pieces even without dilution.</summary>
    public bool IsConnected { get; private init; } = true;

    /// <summary>Dilution keeps the shape, since it favours no direction.</summary>
    public TorusShape Shape { get; private init; }

    /// <summary>Whether the cell's first two vectors meet at another angle than 90°.</summary>
    public bool IsSlanted => Dimensions >= 2 && CellAlgebra.Dot(CellVectors[0], CellVectors[1]) != 0;

    /// <summary>The area of a cell's base. It is 1 for a graph or in one dimension.</summary>
    public double CellArea => Dimensions >= 2 ? CellAlgebra.Area(CellVectors[0], CellVectors[1]) : 1;

    /// <summary>The neighbours of each site of the whole lattice. Where sites differ, it is their mean, rounded down.</summary>
    public int Neighbours => (int)MeanNeighbours;

    /// <summary>The neighbours of the site that has fewest, before open boundaries and dilution take any away.</summary>
    public int FewestNeighbours => NeighbourCounts().Min();

    /// <summary>The neighbours of the site that has most.</summary>
    public int MostNeighbours => ListedGraph?.MostNeighbours ?? NeighbourCounts().Max();

    /// <summary>Whether the sites form two sublattices, with every bond between them. No random graph counts as such.</summary>
    public bool IsBipartite => Colouring.Colours == 2;

    /// <summary>The most bonds round a face, or 0 if there is none. A vortex needs Δ above 2π over this.</summary>
    public int LongestFace => Faces.Count == 0 ? 0 : Faces.Max(face => face.Count);

    /// <summary>The middle of each of the <see cref="Faces"/> of a plane lattice, in units of the cell's vectors.</summary>
    internal Position[] FaceCentres =>
        [.. Faces.Select(face => new Position(face.Average(site => PlaceOf(site).X), face.Average(site => PlaceOf(site).Y)))];

    /// <summary>The sublattices of an exclusion model's ordered state. There is only one where no such state is known.</summary>
    internal Colouring Colouring => Colourings[0];

    /// <summary>Ways to give all neighbours different colours. Any after the first is a rival ordered state.</summary>
    internal IReadOnlyList<Colouring> Colourings { get; private init; } = [];

    /// <summary>The longest waves on a torus of equal sides, as their turns along each side. F is their mean.</summary>
    internal IReadOnlyList<(int X, int Y, int Z)> LongestWaves { get; private init; } = [];

    /// <summary>
    /// For 2, 3 and 4 components, the Δ/π at which a mean cluster has each of the <see cref="ExpectedCluster.Landmarks"/> sizes,
    /// from <c>scripts/benchmark.sh paramagnet</c>. Only the <see cref="IsTuned"/> lattices have them.
    /// </summary>
    internal IReadOnlyList<double[]> MeasuredAngles { get; private init; } = [];

    /// <summary>The <see cref="MeasuredAngles"/>, or a guess at them.</summary>
    internal IReadOnlyList<double[]> ParamagnetAngles =>
        field ??= IsTuned ? MeasuredAngles : HardcoreSpins.ParamagnetAngles.Guess(this);

    /// <summary>
    /// Whether this is the whole square, triangular, honeycomb, kagome or cubic lattice. Their tables are written out, and their
    /// steps were tuned by measurement. For all others both are derived.
    /// </summary>
    internal bool IsTuned => MeasuredAngles.Count > 0;

    /// <summary>The graph that was given as a list, before any dilution.</summary>
    internal SiteGraph? ListedGraph { get; private init; }

    /// <summary>The <see cref="Key"/> without open boundaries and dilution.</summary>
    internal string WholeKey { get; private init; }

    internal double MeanNeighbours =>
        RandomDegree ?? (ListedGraph is { } graph ? 2.0 * graph.BondCount / graph.Sites : 2.0 * Bonds.Count / Basis.Count);

    /// <summary>Whether a face is sure to be a triangle, at every size and in every sample.</summary>
    internal bool HasTriangles => IsWhole && Faces.Any(face => face.Count == 3);

    /// <summary>The most cells that a bond spans along any axis.</summary>
    internal int Reach => Bonds.Select(bond => CellAlgebra.Reach(bond.To)).DefaultIfEmpty().Max();

    public static bool operator ==(Geometry? left, Geometry? right) => Equals(left, right);

    public static bool operator !=(Geometry? left, Geometry? right) => !Equals(left, right);

    public bool Equals(Geometry? other) => other is not null && Key == other.Key;

    public override bool Equals(object? obj) => Equals(obj as Geometry);

    public override int GetHashCode() => Key.GetHashCode(StringComparison.Ordinal);

    /// <summary>The torus with so many cells along each of this lattice's axes. For a graph the side counts sites.</summary>
    /// <exception cref="ModelException">The side is out of range.</exception>
    public Torus TorusOf(int side) => Dimensions switch
    {
        3 => Torus.Cube(side),
        2 => Torus.Square(side),
        _ => Torus.Line(side),
    };

    /// <summary>Takes a place from units of the cell's vectors to space.</summary>
    public Position InSpace(Position place) => CellAlgebra.InSpace(CellVectors, place);

    public override string ToString() => Name;

    /// <summary>A site's place in units of the cell's vectors.</summary>
    internal Position PlaceOf(SiteOffset site) => CellAlgebra.PlaceOf(Basis, site);

    /// <summary>The <see cref="Bonds"/> in their order, each seen from an end from which it does not lead to the left.</summary>
    internal Bond[] RightwardBonds() => [.. Bonds.Select(bond => bond.To.X < 0 ? bond.Reversed() : bond)];

    /// <summary>All neighbours of one of a cell's sites.</summary>
    internal SiteOffset[] NeighboursOf(int basis) => CellAlgebra.NeighboursOf(Bonds, basis);

    /// <summary>The neighbours of each site of the cell, or of the graph.</summary>
    internal IEnumerable<int> NeighbourCounts()
    {
        if (RandomDegree is { } degree)
            return [degree];
        if (ListedGraph is { } graph)
            return Enumerable.Range(0, graph.Sites).Select(site => graph.NeighboursOf(site).Length);
        return Bonds.SelectMany(bond => new[] { bond.From, bond.To.Basis }).CountBy(site => site).Select(site => site.Value);
    }
}
