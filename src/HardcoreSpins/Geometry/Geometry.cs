namespace HardcoreSpins;

/// <summary>A place in units of the cell's vectors, or a vector in space.</summary>
public readonly record struct Position(double X, double Y, double Z = 0);

/// <summary>One of a cell's sites, in the cell that lies so many cells away along each axis.</summary>
public readonly record struct SiteOffset(int Basis, int X = 0, int Y = 0, int Z = 0);

/// <summary>A bond that every cell has, from one of its own sites to one that is at most a cell away.</summary>
public readonly record struct Bond(int From, SiteOffset To)
{
    /// <summary>The same bond, seen from its other end.</summary>
    public Bond Reversed() => new(To.Basis, new(From, -To.X, -To.Y, -To.Z));
}

/// <summary>A lattice as data. The kernel, the measurements and the pictures work from these tables alone.</summary>
public sealed partial class Geometry
{
    private Geometry(string name) => Name = name;

    /// <summary>As sweep files and tables spell it.</summary>
    public string Name { get; }

    /// <summary>The edges of a cell in space, each of length 1.</summary>
    public required IReadOnlyList<Position> CellVectors { get; init; }

    /// <summary>The sites of a cell, in units of its vectors.</summary>
    public required IReadOnlyList<Position> Basis { get; init; }

    public required IReadOnlyList<Bond> Bonds { get; init; }

    /// <summary>The smallest loops of a cell, each with its corners in anticlockwise order. Vortices sit on them.</summary>
    public required IReadOnlyList<IReadOnlyList<SiteOffset>> Faces { get; init; }

    public int Dimensions => CellVectors.Count;

    /// <summary>Whether the cell's vectors meet at another angle than 90°.</summary>
    public bool IsSlanted => CellVectors[1].X != 0;

    /// <summary>The area of a cell's base.</summary>
    public double CellArea => CellVectors[1].Y;

    /// <summary>The neighbours of each site.</summary>
    public int Neighbours => 2 * Bonds.Count / Basis.Count;

    /// <summary>Whether the sites form two sublattices, with every bond between them.</summary>
    public bool IsBipartite => Colouring.Colours == 2;

    /// <summary>The most bonds round a face. A vortex needs Δ above 2π over this.</summary>
    public int LongestFace => Faces.Max(face => face.Count);

    /// <summary>The middle of each of the <see cref="Faces"/> of a plane lattice, in units of the cell's vectors.</summary>
    internal Position[] FaceCentres =>
        [.. Faces.Select(face => new Position(face.Average(site => PlaceOf(site).X), face.Average(site => PlaceOf(site).Y)))];

    /// <summary>The sublattices of an exclusion model's ordered state.</summary>
    internal Colouring Colouring => Colourings[0];

    /// <summary>Ways to give all neighbours different colours. Any after the first is a rival ordered state.</summary>
    internal IReadOnlyList<Colouring> Colourings { get; private init; } = [];

    /// <summary>The longest waves on a torus of equal sides, as their turns along each side. F is their mean.</summary>
    internal IReadOnlyList<(int X, int Y, int Z)> LongestWaves { get; private init; } = [];

    /// <summary>
    /// For 2, 3 and 4 components, the Δ/π at which a mean cluster has each of the <see cref="ExpectedCluster.Landmarks"/> sizes,
    /// from <c>scripts/benchmark.sh paramagnet</c>. They steer effort, and need not be exact.
    /// </summary>
    internal IReadOnlyList<double[]> ParamagnetAngles { get; private init; } = [];

    /// <summary>The lattice of this name, in any case; null if there is none.</summary>
    public static Geometry? Named(string name) =>
        All.FirstOrDefault(geometry => geometry.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The torus with so many cells along each of this lattice's axes.</summary>
    /// <exception cref="ModelException">The side is out of range.</exception>
    public Torus TorusOf(int side) => Dimensions == 3 ? Torus.Cube(side) : Torus.Square(side);

    /// <summary>Takes a place from units of the cell's vectors to space.</summary>
    public Position InSpace(Position place)
    {
        var a = CellVectors[0];
        var b = CellVectors[1];
        var c = Dimensions == 3 ? CellVectors[2] : default;
        return new(
            place.X * a.X + place.Y * b.X + place.Z * c.X,
            place.X * a.Y + place.Y * b.Y + place.Z * c.Y,
            place.X * a.Z + place.Y * b.Z + place.Z * c.Z);
    }

    public override string ToString() => Name;

    /// <summary>A site's place in units of the cell's vectors.</summary>
    internal Position PlaceOf(SiteOffset site) =>
        new(site.X + Basis[site.Basis].X, site.Y + Basis[site.Basis].Y, site.Z + Basis[site.Basis].Z);

    /// <summary>The <see cref="Bonds"/> in their order, each seen from an end from which it does not lead to the left.</summary>
    internal Bond[] RightwardBonds() => [.. Bonds.Select(bond => bond.To.X < 0 ? bond.Reversed() : bond)];

    /// <summary>All neighbours of one of a cell's sites.</summary>
    internal SiteOffset[] NeighboursOf(int basis) =>
        [.. Bonds.SelectMany(bond => new[] { bond.Reversed(), bond }).Where(bond => bond.From == basis).Select(bond => bond.To)];
}
