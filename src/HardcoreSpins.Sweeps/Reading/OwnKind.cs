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
    public static List<OwnKind> Find(ObjectNode root, IReadOnlySet<Key> substituted, string[] known, SweepSource source)
    {
        List<OwnKind> found = [];
        foreach (var field in root.Fields.Where(field => substituted.Contains(field.Key)))
        {
            if (Section.Find(field.Key, ModelKinds.Keys) is not { } name)
                continue;
            var reason = source.Dialect == Dialect.Version1
                ? "the run was stored before there was such a setting"
                : Objection(name, field.Value, source) ?? OtherUse(name, field.Value, [.. Settings(root, known)]);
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

    /// <summary>A block that plainly describes a lattice is one even if it has a fault, which is then an error.</summary>
    private static string? Objection(string name, Node value, SweepSource source)
    {
        var items = value is ListNode list ? list.Items : [value];
        var isPlainlyLattice = name == "lattice" && source.Dialect == Dialect.Current && items.Any(DescribesLattice);
        return isPlainlyLattice ? null : ModelKinds.Objection(name, value, source);
    }

    private static bool DescribesLattice(Node item) => item is ObjectNode block
        && block.Fields.All(field => Section.Find(field.Key, LatticeBlock.Keys) is not null)
        && block.Fields.Any(field => (Section.Find(field.Key, LatticeBlock.Kinds), field.Value) switch
        {
            ("base", Scalar name) => Section.Find(new Key(name.Text), Geometry.Names) is not null,
            ("cell" or "edges", ListNode table) => table.Items.Any(row => row is ListNode),
            ("edges", Scalar path) => path.Text.Any(char.IsLetter) && path.Text.AsSpan().ContainsAny('.', '/'),
            (var kind, _) => kind == "random-regular",
        });

    /// <summary>Says which other setting uses the value, apart from the sweep's name; null if none does.</summary>
    private static string? OtherUse(string name, Node value, List<Field> settings)
    {
        // A substitution shares its nodes, so they show where a value went.
        var nodes = value.Descendants().ToHashSet<Node>(ReferenceEqualityComparer.Instance);
        var user = settings.Find(
            field => Section.Find(field.Key, ["name", name]) is null && field.Value.Descendants().Any(nodes.Contains));
        if (user is not null)
            return $"it gives {user.Key} its value";

        // A block may also hold a name for some models to choose, as in lattice = ${lattice.base}.
        var chosen = settings.Where(field => Section.Find(field.Key, [name]) is not null)
            .SelectMany(field => field.Value is ListNode list ? list.Items : [field.Value]);
        var holdsChoice = value is ObjectNode && chosen.OfType<Scalar>().Any(nodes.Contains);
        return holdsChoice ? $"a part of it is a model's {name}" : null;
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
