using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>The lattices and numbers of components of an entry's models. They may stand at the top or in a model.</summary>
internal sealed record ModelKinds(List<Placed<Geometry>> Lattices, List<Placed<int>> Components)
{
    public static readonly string[] Keys = ["lattice", "components"];

    public static ModelKinds Default(Place place) => new([new(Geometry.Square, place)], [new(2, place)]);

    /// <summary>Whether a value can be meant for the key, and not for one of the user's own that has the same name.</summary>
    public static bool Suits(string key, Node value) => (value is ListNode list ? list.Items : [value]).All(item =>
        item is Scalar scalar && (key == "lattice" ? Geometry.Named(scalar.Text) is not null : scalar.Text is "2" or "3" or "4"));

    /// <summary>These kinds, with those that the section gives in their place.</summary>
    public ModelKinds With(Section section) => new(
        section.ReadList("lattice", Lattices, ReadLattices, (inherited, more) => [.. inherited, .. more]),
        section.ReadList("components", Components, ReadComponents, (inherited, more) => [.. inherited, .. more]));

    private static List<Placed<int>> ReadComponents(Node node, string name) => Series.Counts(node, name, 2, Model.MaxComponents);

    private static List<Placed<Geometry>> ReadLattices(Node node, string name) =>
    [
        .. Values.SomeItems(node, name).Select(item =>
            new Placed<Geometry>(Values.Choice(item, name, Geometry.All, geometry => geometry.Name), item.Place)),
    ];
}
