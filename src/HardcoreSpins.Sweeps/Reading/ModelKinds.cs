using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>The lattices and numbers of components of an entry's models. They may stand at the top or in a model.</summary>
internal sealed record ModelKinds(List<Placed<Geometry>> Lattices, List<Placed<int>> Components)
{
    public static readonly string[] Keys = ["lattice", "components"];

    public static ModelKinds Default(Place place) =>
        new(Lattices: [new(Geometry.Square, place)], Components: [new(2, place)]);

    /// <summary>Why a value cannot be the key's, or null if it can. No file is read to find out.</summary>
    public static string? Objection(string key, Node value, SweepSource source)
    {
        try
        {
            if (key == "lattice")
            {
                var unheard = new WarningList();
                var edgeFiles = new EdgeFileSet(source with { IsSelfContained = true }, unheard, findStored: _ => null);
                new LatticeReader(source.Dialect, edgeFiles, unheard).Read(value, key);
            }
            else
            {
                ReadComponents(value, key);
            }
            return null;
        }
        catch (BadInputException refused)
        {
            return refused.Message.Replace($"{value.Place}: ", "", StringComparison.Ordinal);
        }
    }

    /// <summary>These kinds, with those that the section gives in their place.</summary>
    public ModelKinds With(Section section, LatticeReader lattices) => new(
        section.ReadList("lattice", Lattices, lattices.Read, (inherited, more) => [.. inherited, .. more]),
        section.ReadList("components", Components, ReadComponents, (inherited, more) => [.. inherited, .. more]));

    private static List<Placed<int>> ReadComponents(Node node, string name) => Series.Counts(node, name, 2, Model.MaxComponents);
}
