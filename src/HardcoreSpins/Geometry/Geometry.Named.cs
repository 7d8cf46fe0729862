namespace HardcoreSpins;

// The named lattices that are derived from their sites, as a user's are. Each is made when it is first asked for, which keeps
// the start of the program quick. A further one is a property here, and an entry at the end of the catalogue.
public sealed partial class Geometry
{
    public static Geometry Chain => field ??= OfNearest("chain", [new(1, 0)], [new(0, 0)]);

    public static Geometry Lieb => field ??= OfNearest("lieb", Square.CellVectors, [new(0, 0), new(0.5, 0), new(0, 0.5)]);

    /// <summary>Every bond has one end on the first site of a cell.</summary>
    public static Geometry Dice => field ??= OfTable(
        "dice", Triangular.CellVectors, [new(0, 0), new(1.0 / 3, 1.0 / 3), new(2.0 / 3, 2.0 / 3)],
        [
            new(1, new(0)), new(1, new(0, 1, 0)), new(1, new(0, 0, 1)),
            new(2, new(0, 1, 1)), new(2, new(0, 1, 0)), new(2, new(0, 0, 1)),
        ]);

    /// <summary>The square lattice, with a site in the middle of each square that is bonded to its corners.</summary>
    public static Geometry UnionJack => field ??= OfTable(
        "union-jack", Square.CellVectors, [new(0, 0), new(0.5, 0.5)],
        [.. Square.Bonds, new(1, new(0)), new(1, new(0, 1, 0)), new(1, new(0, 0, 1)), new(1, new(0, 1, 1))]);

    public static Geometry Bcc => field ??= OfNearest("bcc", Cubic.CellVectors, [new(0, 0, 0), new(0.5, 0.5, 0.5)]);

    public static Geometry Fcc => field ??= OfNearest("fcc", Cubic.CellVectors, OnFcc(new Position(0, 0, 0)));

    public static Geometry Diamond =>
        field ??= OfNearest("diamond", Cubic.CellVectors, OnFcc(new(0, 0, 0), new(0.25, 0.25, 0.25)));

    public static Geometry Pyrochlore => field ??= OfNearest(
        "pyrochlore", Cubic.CellVectors, OnFcc(new(0, 0, 0), new(0, 0.25, 0.25), new(0.25, 0, 0.25), new(0.25, 0.25, 0)));

    /// <summary>The named lattices, in the order of the rows in every table.</summary>
    public static IReadOnlyList<Geometry> All => field ??= [.. Catalogue.Select(entry => entry.Make())];

    /// <summary>The names of <see cref="All"/>.</summary>
    internal static IEnumerable<string> Names => Catalogue.Select(entry => entry.Name);

    /// <summary>The named lattices first, each followed by those that are made from it. Names play no part.</summary>
    internal static IComparer<Geometry> Order { get; } = Comparer<Geometry>.Create((a, b) =>
    {
        if (a.WholeKey == b.WholeKey)
            return (a.Open, a.BondDilution, a.SiteDilution).CompareTo((b.Open, b.BondDilution, b.SiteDilution));
        var byRank = (a.Rank, a.RandomDegree).CompareTo((b.Rank, b.RandomDegree));
        return byRank != 0 ? byRank : string.CompareOrdinal(a.WholeKey, b.WholeKey);
    });

    private static (string Name, Func<Geometry> Make)[] Catalogue { get; } =
    [
        ("square", () => Square!), ("triangular", () => Triangular!), ("honeycomb", () => Honeycomb!), ("kagome", () => Kagome!),
        ("cubic", () => Cubic!), ("chain", () => Chain), ("lieb", () => Lieb), ("dice", () => Dice),
        ("union-jack", () => UnionJack), ("bcc", () => Bcc), ("fcc", () => Fcc), ("diamond", () => Diamond),
        ("pyrochlore", () => Pyrochlore),
    ];

    /// <summary>
    /// The place in <see cref="All"/> of the lattice from which this one is made; their number if there is none.
    /// </summary>
    private int Rank
    {
        get
        {
            var baseName = WholeKey.Split(KeySeparator)[0];
            return Names.TakeWhile(name => name != baseName).Count();
        }
    }

    /// <summary>The lattice of this name, in any case; null if there is none.</summary>
    public static Geometry? Named(string name) =>
        Catalogue.Where(entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Select(entry => entry.Make())
            .FirstOrDefault();

    private static Geometry OfNearest(string name, IReadOnlyList<Position> cell, Position[] sites) =>
        OfTable(name, cell, sites, Shells.Bonds(cell, sites, shells: 1));

    private static Geometry OfTable(string name, IReadOnlyList<Position> cell, Position[] sites, Bond[] bonds)
    {
        CellChecks.CheckCell(cell, sites);
        CellChecks.CheckBonds(cell.Count, sites.Length, bonds);
        return Derive(name, key: name, cell, sites, CellAlgebra.InStandardOrder(bonds));
    }

    /// <summary>The four sites of the fcc lattice's cube, moved by each of these.</summary>
    private static Position[] OnFcc(params Position[] shifts)
    {
        Position[] fcc = [new(0, 0, 0), new(0, 0.5, 0.5), new(0.5, 0, 0.5), new(0.5, 0.5, 0)];
        return
        [
            .. from shift in shifts from site in fcc select new Position(site.X + shift.X, site.Y + shift.Y, site.Z + shift.Z),
        ];
    }
}
