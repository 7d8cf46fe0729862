using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Reads the value of <c>lattice</c>: a name, a block, or a list of either.</summary>
internal sealed class LatticeReader(Dialect dialect, EdgeFileSet edgeFiles, WarningList warnings)
{
    /// <summary>Whether any lattice so far was more than one of the five names that release d5940e0 knows.</summary>
    public bool HasReadLaterLattice { get; private set; }

    /// <summary>A named lattice.</summary>
    public static Geometry Named(Node node, string key, Dialect dialect)
    {
        const int Released = 5;
        string[] names = [.. dialect == Dialect.Current ? Geometry.Names : Geometry.Names.Take(Released)];
        return Geometry.Named(Values.Choice(node, key, names, name => name))!;
    }

    public List<Placed<Geometry>> Read(Node node, string key)
    {
        List<Placed<Geometry>> lattices = [];
        foreach (var item in Values.SomeItems(node, key))
        {
            var isBlock = item is ObjectNode && dialect == Dialect.Current;
            var geometries = isBlock ? ReadBlock((ObjectNode)item) : [Named(item, key, dialect)];
            HasReadLaterLattice |= isBlock || !geometries[0].IsTuned;
            lattices.AddRange(geometries.Select(geometry => new Placed<Geometry>(geometry, item.Place)));
            if (lattices.Count > SweepLimits.Lattices)
                throw LatticeBlock.TooMany(item.Place);
        }
        return lattices;
    }

    private List<Geometry> ReadBlock(ObjectNode block) => new LatticeBlock(block, edgeFiles, warnings).Read();
}
