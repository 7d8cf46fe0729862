using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>
/// A key of the user's own called lattice or components, as files from before there were lattices may have. A misspelt lattice
/// that also names the run looks just the same, so the user is told how it was read.
/// </summary>
/// <param name="Reason">Why it is not read as the setting of that name.</param>
internal sealed record OwnKind(string Name, Field Field, string Reason)
{
    /// <param name="known">The keys that have a meaning at the top.</param>
    public static List<OwnKind> Find(ObjectNode root, IReadOnlySet<Key> substituted, string[] known, Dialect dialect)
    {
        List<OwnKind> found = [];
        foreach (var field in root.Fields.Where(field => substituted.Contains(field.Key)))
        {
            if (Section.Find(field.Key, ModelKinds.Keys) is not { } name)
                continue;
            var reason = dialect == Dialect.Version1
                ? "the run was stored before there was such a setting"
                : ModelKinds.Objection(name, field.Value) ?? OtherUse(name, field.Value, Settings(root, known));
            if (reason is not null)
                found.Add(new OwnKind(name, field, reason));
        }
        return found;
    }

    /// <summary>Warns if the setting of this name would have made a difference to the entry's models.</summary>
    public void WarnFor(Section entry, WarningList warnings)
    {
        // Components could not have changed a clock model.
        var wouldApply = entry[Name] is null && (Name == "lattice" || entry["delta"] is not null);
        if (!wouldApply || Field.Value is Scalar { IsNull: true })
            return;
        var outcome = Name == "lattice" ? "are on the square lattice" : "have 2 components";
        warnings.Add(Field.Place, $"{Name} is read as a key of your own, so models that do not set it {outcome}: {Reason}");
    }

    /// <summary>Says which other setting uses the value, apart from the sweep's name; null if none does.</summary>
    private static string? OtherUse(string name, Node value, IEnumerable<Field> settings)
    {
        // A substitution shares its nodes, so they show where a value went.
        var nodes = value.Descendants().ToHashSet<Node>(ReferenceEqualityComparer.Instance);
        var user = settings.FirstOrDefault(
            field => Section.Find(field.Key, ["name", name]) is null && field.Value.Descendants().Any(nodes.Contains));
        return user is null ? null : $"it gives {user.Key} its value";
    }

    /// <summary>The fields of the sweep and of its models, without the keys of the user's own.</summary>
    private static IEnumerable<Field> Settings(ObjectNode root, string[] known) =>
        root.Fields.SelectMany(field => Section.Find(field.Key, known) switch
        {
            null => [],
            "models" => (field.Value is ListNode list ? list.Items : [field.Value])
                .OfType<ObjectNode>().SelectMany(model => model.Fields),
            _ => [field],
        });
}
