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
        // Each written key is one object, so this tells whether a block's own value counts anywhere.
        var counted = blocks.SelectMany(DefiningKeys).ToHashSet<Key>(ReferenceEqualityComparer.Instance);
        foreach (var joined in blocks)
        {
            var parts = joined.Parts.Where(part => DefiningKeys(part).Any()).ToList();
            foreach (var (earlier, later) in parts.Zip(parts.Skip(1)).Where(pair => Displaces(pair.Second, pair.First, joined)))
            {
                // ${base} { delta = 0.6pi } is the usual way to vary a model, and a merged block with a name is meant as one.
                var mayBeMeant = joined.Via is not null || (earlier.Via is not null && later.Via is null);
                var cause = $"{Name(earlier)} and {Name(later)} merge into one block, and the first one's "
                    + $"{string.Join(" and ", DefiningKeys(earlier))} would be lost";
                if (!mayBeMeant)
                    throw joined.Place.Error($"{cause}: a comma is missing, as in [{Name(earlier)}, {Name(later)}]");
                if (!DefiningKeys(earlier).Any(counted.Contains))
                    warnings.Add(joined.Place, $"{Name(later)} replaces {string.Join(" and ", DefiningKeys(earlier))} of "
                        + $"{Name(earlier)}, which nothing else uses: is a comma missing between them?");
            }
        }
    }

    private static bool Displaces(ObjectNode later, ObjectNode earlier, ObjectNode joined) =>
        !DefiningKeys(earlier).Except(DefiningKeys(later)).Any()
        // An XY model beside a clock model, unless a null removes one of them.
        || (DefiningKeys(earlier).Contains(Delta) != DefiningKeys(later).Contains(Delta)
            && DefiningKeys(joined).Contains(Delta) && DefiningKeys(joined).Count() > 1);

    private static IEnumerable<Key> DefiningKeys(ObjectNode block) =>
        from field in block.Fields
        where Defining.Contains(field.Key) && field is { Appends: false, Value: not Scalar { IsNull: true } }
        select field.Key;

    private static string Name(ObjectNode part) => part.Via?.ToString() ?? "{ ... }";
}
