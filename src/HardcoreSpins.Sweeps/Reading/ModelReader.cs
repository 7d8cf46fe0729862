using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Reads the models of one entry: every combination of its parameters.</summary>
internal static class ModelReader
{
    public static readonly string[] Keys = ["delta", "N", "p-prime", "sense"];

    /// <summary>Lazy, so that a product of long lists meets the limit on points before it fills the memory.</summary>
    public static IEnumerable<Model> Read(Section entry, ModelKinds kinds) => OfKinds(OnSquare(entry), entry, kinds);

    /// <summary>The entry's models at one angle, whatever its <c>delta</c> says.</summary>
    public static IEnumerable<Model> At(double angle, Section entry, ModelKinds kinds) =>
        OfKinds(XYModels([new(angle, entry.Place)], Senses(entry)), entry, kinds);

    /// <summary>Null stands for the model's default.</summary>
    private static Sense?[] Senses(Section entry)
    {
        if (entry["sense"] is not { } given)
            return [null];
        return [.. Values.SomeItems(given, "sense").Select(item => Values.Choice<Sense>(item, "sense"))];
    }

    private static IEnumerable<Model> OfKinds(IEnumerable<Model> onSquare, Section entry, ModelKinds kinds) =>
        from plain in onSquare
        from components in kinds.Components
        from lattice in kinds.Lattices
        let model = WithComponents(plain, components, entry.Place)
        select Values.At(entry.Place, () => model.On(lattice.Value));

    private static Model WithComponents(Model model, Placed<int> components, Place entry)
    {
        if (components.Value == 2)
            return model;
        if (model.IsClock)
        {
            throw components.Place.Error(
                $"clock spins have 2 components, not {components.Value}: give the model {entry.Mention} components = 2");
        }
        return Model.Vector(components.Value, model.DeltaOverPi, model.Sense);
    }

    /// <summary>The entry's models as they would be with two components on the square lattice.</summary>
    private static IEnumerable<Model> OnSquare(Section entry)
    {
        var senses = Senses(entry);
        return (entry["delta"], entry["N"], entry["p-prime"]) switch
        {
            ({ } delta, null, null) => XYModels(Series.Angles(delta, "delta"), senses),
            (null, { } n, { } pPrime) =>
                ClockModels(Series.Counts(n, "N", 2, Model.MaxN), Series.Counts(pPrime, "p-prime", 1, Model.MaxN), senses),
            ({ } delta, _, _) => throw delta.Place.Error(
                "give delta alone for an XY model, or N and p-prime alone for a clock model, whose angle is pi·p-prime/N"),
            (null, not null, null) => throw entry.Place.Error("this clock model has N but no p-prime"),
            (null, null, not null) => throw entry.Place.Error("this clock model has p-prime but no N"),
            _ => throw entry.Place.Error("a model needs delta (XY), or N and p-prime (clock)"),
        };
    }

    private static IEnumerable<Model> XYModels(List<Placed<double>> angles, Sense?[] senses) =>
        from angle in angles
        from sense in senses
        select Values.At(angle.Place, () => Model.XY(angle.Value, sense ?? Sense.Inclusion));

    private static IEnumerable<Model> ClockModels(List<Placed<int>> ns, List<Placed<int>> pPrimes, Sense?[] senses) =>
        from n in ns
        from pPrime in pPrimes
        from sense in senses
        select Values.At(ns.Count > 1 ? n.Place : pPrime.Place, () => Model.Clock(n.Value, pPrime.Value, sense));
}
