using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>
/// A key of the user's own called lattice or components, as files from before there were lattices may have. A misspelt lattice
/// that also names the run looks just the same, so the user is told how it was read.
/// </summary>
internal sealed record OwnKind(string Name, Field Field, string Reason)
{
    /// <param name="known">The keys that have a meaning at the top.</param>
    public static List<OwnKind> Find(ObjectNode root, IReadOnlySet<Key> substituted, string[] known, Dialect dialect) =>
    [
        .. from field in root.Fields
           let name = Section.Find(field.Key, ModelKinds.Keys)
           where name is not null && substituted.Contains(field.Key)
           let reason = dialect == Dialect.Version1
               ? "the run was stored before there was such a setting"
               : ModelKinds.Objection(name, field.Value) ?? OtherUse(name, field.Value, Settings(root, known))
           where reason is not null
           select new OwnKind(name, field, reason),
    ];

    /// <summary>Warns if the setting of this name would have made a difference to the entry's models.</summary>
    public void WarnFor(Section entry, WarningList warnings)
    {
        if (entry[Name] is not null || Field.Value is Scalar { IsNull: true } || (Name != "lattice" && entry["delta"] is null))
            return;
        var outcome = Name == "lattice" ? "are on the square lattice" : "have 2 components";
        warnings.Add(Field.Place, $"{Name} is read as a key of your own, so models that do not set it {outcome}: {Reason}");
    }

    // A substitution shares its nodes, so they show where a value went.
    private static string? OtherUse(string name, Node value, IEnumerable<Field> settings)
    {
        var nodes = value.Descendants().ToHashSet<Node>(ReferenceEqualityComparer.Instance);
        var user = settings.FirstOrDefault(
            field => Section.Find(field.Key, ["name", name]) is null && field.Value.Descendants().Any(nodes.Contains));
        return user is null ? null : $"it gives {user.Key} its value";
    }

    /// <summary>Those of the sweep and those of its models.</summary>
    private static IEnumerable<Field> Settings(ObjectNode root, string[] known) =>
        root.Fields.SelectMany(field => Section.Find(field.Key, known) switch
        {
            null => [],
            "models" => (field.Value is ListNode list ? list.Items : [field.Value])
                .OfType<ObjectNode>().SelectMany(model => model.Fields),
            _ => [field],
        });
}
