using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Reads a cell of the user's own, from the keys <c>cell</c>, <c>sites</c> and <c>bonds</c> of a lattice.</summary>
internal sealed class CellReader
{
    private const int MostDimensions = 3;

    private readonly Section _lattice;
    private readonly Position[] _cell;
    private readonly Position[] _sites;

    public CellReader(Section lattice)
    {
        _lattice = lattice;
        var edges = Rows("cell");
        if (edges.Count is 0 or > MostDimensions)
            throw lattice["cell"]!.Place.Error($"a cell needs one to three edges, and this one has {edges.Count}");
        _cell = [.. edges.Select(edge => ReadPosition(edge, "an edge", edges.Count))];
        _sites = lattice["sites"] is null
            ? [new(0, 0)]
            : [.. Rows("sites").Select(site => ReadPosition(site, "a site", edges.Count))];
    }

    /// <summary>The lattice with its listed bonds, under a name that means nothing.</summary>
    public Geometry WithListedBonds()
    {
        Bond[] bonds = [.. Rows("bonds").Select(ReadBond)];
        return Checked(() => Geometry.OfCell("cell", _cell, _sites, bonds));
    }

    /// <summary>The lattice with bonds by distance, under a name that means nothing.</summary>
    public Geometry WithShells(int shells) => Checked(() => Geometry.OfCell("cell", _cell, _sites, shells));

    private static string KeyOf(TableList list) => list switch
    {
        TableList.Cell => "cell",
        TableList.Sites => "sites",
        _ => "bonds",
    };

    private static Position ReadPosition(Node row, string name, int dimensions)
    {
        var numbers = Values.Items(row, name);
        if (numbers.Count != dimensions)
        {
            var example = string.Join(", ", Enumerable.Repeat("0.5", dimensions));
            throw row.Place.Error(
                $"{name} needs as many numbers as the cell has edges, as in [{example}], but has {numbers.Count}");
        }
        double Along(int axis) => axis < dimensions ? Coordinate.Read(Values.Scalar(numbers[axis], "a coordinate")) : 0;
        return new(Along(0), Along(1), Along(2));
    }

    private Bond ReadBond(Node row)
    {
        const int Ends = 2;
        var numbers = Values.Items(row, "a bond");
        // A bond inside the cell may leave its zeros out.
        if (numbers.Count != Ends + _cell.Length && numbers.Count != Ends)
        {
            var axes = string.Join(", ", "xyz"[.._cell.Length].ToCharArray());
            throw row.Place.Error($"a bond needs {Ends + _cell.Length} numbers, [from, to, {axes}], but has {numbers.Count}: "
                + "its two sites, and how many cells away the second one lies");
        }
        int At(int index) =>
            index < numbers.Count ? Numbers.Count(numbers[index], "a bond's entry", -int.MaxValue, int.MaxValue) : 0;
        return new(At(0), new(At(1), At(2), At(3), At(4)));
    }

    private IReadOnlyList<Node> Rows(string key) => Values.Items(_lattice[key]!, key);

    /// <summary>Gives a fault the line of the entry that has it.</summary>
    private Geometry Checked(Func<Geometry> make)
    {
        try
        {
            return make();
        }
        catch (ModelException fault)
        {
            throw PlaceOf(fault.Entry).Error(fault.Message);
        }
    }

    private Place PlaceOf(TableEntry? entry)
    {
        if (entry is not { } at || _lattice[KeyOf(at.List)] is not { } list)
            return _lattice["shells"]?.Place ?? _lattice.Place;
        return at.Index is { } index ? Rows(KeyOf(at.List))[index].Place : list.Place;
    }
}
