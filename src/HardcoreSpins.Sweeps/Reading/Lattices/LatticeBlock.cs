using HardcoreSpins.Sweeps.Hocon;
using static System.FormattableString;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Reads one block that describes a lattice. It gives several if some of its keys have lists.</summary>
internal sealed class LatticeBlock(ObjectNode block, EdgeFileSet edgeFiles, WarningList warnings)
{
    /// <summary>A block has exactly one of these.</summary>
    public static readonly string[] Kinds = ["base", "cell", "edges", "random-regular"];

    public static readonly string[] Keys =
        [.. Kinds, "name", "sites", "bonds", "shells", "open", "site-dilution", "bond-dilution"];

    // Enough of a hash to tell the lattices of one sweep apart.
    private const int HashDigitsInName = 6;

    private readonly Section _section = new(block, Keys, Explain);

    public static BadInputException TooMany(Place place) =>
        place.Error(Invariant($"this gives over {SweepLimits.Lattices:N0} lattices, which is the limit"));

    public List<Geometry> Read()
    {
        var siteChances = Chances("site-dilution");
        var bondChances = Chances("bond-dilution");
        List<Geometry> lattices = [];
        foreach (var (whole, variant) in WholeLattices())
        {
            WarnIfApart(whole);
            var opened = Opened(whole);
            foreach (var (sites, bonds) in siteChances.SelectMany(sites => bondChances.Select(bonds => (sites, bonds))))
            {
                if (lattices.Count == SweepLimits.Lattices)
                    throw TooMany(block.Place);
                var diluted = Values.At(sites.Place, () => opened.WithDilution(sites.Value, bonds.Value));
                var chances = Suffix("site", sites.Value, siteChances.Count) + Suffix("bond", bonds.Value, bondChances.Count);
                lattices.Add(WithGivenName(diluted, variant + chances));
                WarnIfTooDilute(lattices[^1]);
            }
        }
        return lattices;
    }

    private static string? Explain(Key key) => Section.Find(key, [.. PointSettings.Keys, .. ModelReader.Keys]) is { } name
        ? $"{name} is no part of a lattice: put it outside these braces"
        : null;

    /// <summary>What tells one of a key's values from the others in a name. Nothing does if it has only one.</summary>
    private static string Suffix(string word, double value, int values) =>
        values > 1 ? Invariant($"-{word}-{value:0.############}") : "";

    private static Geometry NamedByHash(Geometry geometry) =>
        geometry.WithName(geometry.Key[..(geometry.Key.LastIndexOf('-') + 1 + HashDigitsInName)]);

    /// <summary>Those without open boundaries and dilution, each with its default name and what it adds to a given one.</summary>
    private IEnumerable<(Geometry Lattice, string Suffix)> WholeLattices()
    {
        var kind = KindOfBlock();
        var value = _section[kind]!;
        // These are known by a hash of their content.
        if (kind is "edges" or "cell")
            OpenSslLibrary.Require();
        if (kind == "edges")
            return [(ReadGraph(value), "")];
        if (kind == "random-regular")
        {
            var degrees = Series.Counts(value, kind, 2, Geometry.MaxNeighbours);
            return degrees.Select(
                degree => (Geometry.RandomRegular(degree.Value), Suffix("degree", degree.Value, degrees.Count)));
        }
        if (_section["bonds"] is not null)
            return [(NamedByHash(new CellReader(_section).WithListedBonds()), "")];

        var counts = _section["shells"] is { } given
            ? Series.Counts(given, "shells", 1, Geometry.MaxNeighbours)
            : [new(1, block.Place)];
        return counts.Select(shells => (WithShells(shells), Suffix("shells", shells.Value, counts.Count)));

        Geometry WithShells(Placed<int> shells) => kind == "cell"
            ? NamedByHash(new CellReader(_section).WithShells(shells.Value))
            : Values.At(shells.Place, () => LatticeReader.Named(value, kind, Dialect.Current).WithShells(shells.Value));
    }

    /// <summary>The one of the <see cref="Kinds"/> that the block has. Keys that do not go with it are refused.</summary>
    private string KindOfBlock()
    {
        var kinds = Array.FindAll(Kinds, kind => _section[kind] is not null);
        if (kinds is [])
        {
            throw block.Place.Error("this lattice needs one of base, cell, edges and random-regular, "
                + "as in lattice { base = square, open = [x] }");
        }
        if (kinds is [var one, var other, ..])
        {
            throw _section[other]!.Place.Error(
                $"this lattice has both {one} {_section[one]!.Place.Mention} and {other}, but takes only one. Blocks with the "
                + "same key merge: list several lattices as [{ ... }, { ... }], or set one key to null");
        }

        var kind = kinds[0];
        var isGraph = kind is "edges" or "random-regular";
        Refuse("sites", kind != "cell", "goes only with a cell");
        Refuse("bonds", kind != "cell", "goes only with a cell: a graph's bonds are its edges");
        Refuse("shells", isGraph, "needs distances, and a graph has none");
        Refuse("shells", _section["bonds"] is not null, "chooses the bonds by distance, so give either it or bonds");
        return kind;
    }

    private void Refuse(string key, bool isOutOfPlace, string reason)
    {
        if (isOutOfPlace && _section[key] is { } value)
            throw value.Place.Error($"{key} {reason}");
    }

    private Geometry ReadGraph(Node edges)
    {
        if (edges is not Scalar path)
            return NamedByHash(ReadListedGraph(edges));
        var graph = edgeFiles.GraphIn(path);
        var stem = SweepReader.StemOf(path.Text);
        var isName = !string.IsNullOrWhiteSpace(stem) && stem.Length <= Geometry.MaxNameLength;
        return isName ? graph.WithName(stem) : NamedByHash(graph);
    }

    private Geometry ReadListedGraph(Node list)
    {
        var rows = Values.Items(list, "edges");
        var edges = new EdgeCollector(list.Place, edge => rows[edge].Place, warnings);
        foreach (var row in rows)
        {
            if (row is not ListNode { Items: [Scalar site, Scalar other, ..] and { Count: 2 or 3 } items })
                throw row.Place.Error("an edge needs two sites, as in edges = [[0, 1], [1, 2]]");
            if (items is [_, _, var weight])
                EdgeWeight.RequireOne(Values.Scalar(weight, "a weight").Text, row.Place);
            if (site.Text == "" || other.Text == "")
                throw row.Place.Error("a site's name is empty");
            edges.Add(site.Text, other.Text);
        }
        return edges.ToGeometry();
    }

    private Geometry Opened(Geometry whole)
    {
        if (_section["open"] is not { } open)
            return whole;
        var axes = Axes.None;
        foreach (var item in Values.Items(open, "open"))
        {
            var word = Key.Canonicalize(Values.Scalar(item, "open").Text);
            axes |= word switch
            {
                "all" or "true" or "yes" => whole.Dimensions switch
                {
                    3 => Axes.X | Axes.Y | Axes.Z,
                    2 => Axes.X | Axes.Y,
                    _ => Axes.X,
                },
                "none" or "false" or "no" => Axes.None,
                [_, ..] when word.All("xyz".Contains) => Enum.Parse<Axes>(string.Join(',', word.ToCharArray()), ignoreCase: true),
                _ => throw item.Place.Error($"open cannot be {Place.Quote(word)}: list some of x, y and z, or write all"),
            };
        }
        return Values.At(open.Place, () => whole.WithOpen(axes));
    }

    private List<Placed<double>> Chances(string key) => _section.Read(key, [new(0, block.Place)], Series.Chances);

    private Geometry WithGivenName(Geometry lattice, string suffix) => _section["name"] is { } name
        ? Values.At(name.Place, () => lattice.WithName(SweepReader.ReadName(name, "name") + suffix))
        : lattice;

    private void WarnIfApart(Geometry whole)
    {
        var name = _section["name"] is Scalar given ? Place.Shorten(given.Text) : whole.Name;
        if (whole.RandomDegree == 2)
            warnings.Add(block.Place, $"{name} falls apart into rings, which turn freely against each other");
        if (whole.IsConnected)
            return;
        var pieces = whole.ListedGraph is { } graph ? Invariant($"{graph.Pieces:N0} pieces") : "pieces";
        warnings.Add(block.Place, $"{name} falls apart into {pieces} that no bond joins, so it cannot order as a whole");
    }

    // A cluster can grow for ever only if a site that it reaches leads on to more than one other, on average.
    private void WarnIfTooDilute(Geometry lattice)
    {
        if (lattice.IsDiluted && (lattice.MostNeighbours - 1) * (1 - lattice.SiteDilution) * (1 - lattice.BondDilution) <= 1)
            warnings.Add(block.Place, $"{lattice} is so dilute that it falls apart into small pieces, and cannot order");
    }
}
