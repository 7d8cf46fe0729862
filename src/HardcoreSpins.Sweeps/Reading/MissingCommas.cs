using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>
/// Blocks side by side merge, which is how a model takes shared settings. But if one block replaces all that makes another a
/// model or a range, the likelier cause is a forgotten comma.
/// </summary>
internal static class MissingCommas
{
    private static readonly HashSet<Key> Defining = [new("delta"), new("N"), new("p-prime"), new("from"), new("to")];
    private static readonly Key Delta = new("delta");

    public static void Check(ObjectNode settings, WarningList warnings)
    {
        var blocks = settings.Descendants().OfType<ObjectNode>().ToList();
        // Each written key is one object, so comparing references tells whether a block's own value counts anywhere.
        var keysInUse = blocks.SelectMany(DefiningKeys).ToHashSet<Key>(ReferenceEqualityComparer.Instance);
        foreach (var joined in blocks)
        {
            var parts = joined.Parts.Where(part => DefiningKeys(part).Any()).ToList();
            foreach (var (earlier, later) in parts.Zip(parts.Skip(1)))
            {
                if (!Displaces(later, earlier, joined))
                    continue;
                var lost = string.Join(" and ", DefiningKeys(earlier));
                if (!MayBeMeant(earlier, later, joined))
                {
                    throw joined.Place.Error($"{Name(earlier)} and {Name(later)} merge into one block, and the first one's "
                        + $"{lost} would be lost: a comma is missing, as in [{Name(earlier)}, {Name(later)}]");
                }
                if (!DefiningKeys(earlier).Any(keysInUse.Contains))
                {
                    warnings.Add(joined.Place, $"{Name(later)} replaces {lost} of {Name(earlier)}, which nothing else uses: "
                        + "is a comma missing between them?");
                }
            }
        }
    }

    private static bool MayBeMeant(ObjectNode earlier, ObjectNode later, ObjectNode joined)
    {
        // ${base} { delta = 0.6pi } is the usual way to vary a model.
        var variesNamedBlock = earlier.Via is not null && later.Via is null;
        // A merged block that was given a name is meant as one block.
        var isNamed = joined.Via is not null;
        return variesNamedBlock || isNamed;
    }

    private static bool Displaces(ObjectNode later, ObjectNode earlier, ObjectNode joined)
    {
        var replacesAll = !DefiningKeys(earlier).Except(DefiningKeys(later)).Any();
        // An XY model beside a clock model is a slip too, unless a null removes the keys of one of them.
        var onlyOneHasDelta = DefiningKeys(earlier).Contains(Delta) != DefiningKeys(later).Contains(Delta);
        var keepsBothKinds = DefiningKeys(joined).Contains(Delta) && DefiningKeys(joined).Count() > 1;
        return replacesAll || (onlyOneHasDelta && keepsBothKinds);
    }

    /// <summary>The keys by which the block is a model or a range.</summary>
    private static IEnumerable<Key> DefiningKeys(ObjectNode block) =>
        from field in block.Fields
        where Defining.Contains(field.Key) && field is { Appends: false, Value: not Scalar { IsNull: true } }
        select field.Key;

    private static string Name(ObjectNode part) => part.Via?.ToString() ?? "{ ... }";
}
