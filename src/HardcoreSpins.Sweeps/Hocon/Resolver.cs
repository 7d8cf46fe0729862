namespace HardcoreSpins.Sweeps.Hocon;

/// <summary>Replaces substitutions, joins concatenations and merges repeated keys, within a budget of work.</summary>
internal sealed class Resolver(ObjectNode root, WarningList warnings, Dialect dialect)
{
    // A level of brackets or a substitution takes up to two levels here.
    private const int MaxDepth = 4 * SweepLimits.Nesting;

    /// <summary>So many characters of a text cost as much of the budget as one value.</summary>
    private const int CharactersPerValue = 8;

    private readonly FieldMerger _merger = new(warnings, dialect);

    /// <summary>The fields at the top as they were written, repeats included. Every substitution starts from these.</summary>
    private readonly ILookup<Key, Field> _rootFields = root.Fields.ToLookup(field => field.Key);

    /// <summary>The substitutions that have been entered and not yet left. Meeting one of them again means a cycle.</summary>
    private readonly HashSet<Substitution> _underWay = new(ReferenceEqualityComparer.Instance);

    /// <summary>The work that substitutions may still cause. What the file spells out itself is free.</summary>
    private long _budget = SweepLimits.Expansion;

    /// <summary>How many calls of <see cref="Resolve(Node)"/> are under way. The limit on it protects the stack.</summary>
    private int _depth;

    public ObjectNode Resolve() => (ObjectNode)Resolve(root);

    private Node Resolve(Node node)
    {
        _depth++;
        if (_depth > MaxDepth)
            throw node.Place.Error("substitutions are nested too deeply");
        Spend(node is Scalar scalar ? 1 + scalar.Text.Length / CharactersPerValue : 1, node.Place);
        var resolved = node switch
        {
            ListNode list => new ListNode(list.Place, [.. list.Items.Select(Resolve)]),
            ObjectNode block => new ObjectNode(block.Place, _merger.Merge(Resolve(block.Fields), meansToReplace: false)),
            Concatenation joined => Join(joined),
            Substitution substitution => LookUp(substitution),
            _ => node,
        };
        _depth--;
        return resolved;
    }

    private List<Field> Resolve(IEnumerable<Field> fields) =>
        [.. fields.Select(field => field with { Value = Resolve(field.Value) })];

    private void Spend(int work, Place place)
    {
        if (_underWay.Count == 0)
            return;
        _budget -= work;
        if (_budget < 0)
            throw place.Error($"substitutions expand to more than {SweepLimits.Expansion:N0} values");
    }

    private Node LookUp(Substitution substitution)
    {
        if (!_underWay.Add(substitution))
            throw Circular(substitution);
        var value = ValueAt(substitution);
        _underWay.Remove(substitution);
        return value switch
        {
            null => throw substitution.Place.Error(
                $"{substitution} is not set in this file (environment variables are not read)"),
            ObjectNode block => block with { Via = substitution },
            _ => value,
        };
    }

    /// <summary>The resolved value at the substitution's path; null if there is none.</summary>
    private Node? ValueAt(Substitution substitution)
    {
        var path = substitution.Path;
        var candidates = _rootFields[path[0]].ToList();
        var level = 1;
        // Goes down through plain objects without resolving them, so that one key of an object may use another.
        while (level < path.Count && candidates.All(field => field.Value is ObjectNode && !field.Appends))
        {
            candidates = Named(path[level], [.. candidates.SelectMany(field => ((ObjectNode)field.Value).Fields)], substitution);
            level++;
        }

        // The rest of the path leads through something that has to be resolved first.
        var value = _merger.Merge(Resolve(candidates), meansToReplace: true).SingleOrDefault()?.Value;
        while (level < path.Count)
        {
            if (value is ListNode && path[level].IsIndex)
                throw substitution.Place.Error(ListAdvice.NoPositions(path[level - 1].ToString()));
            var fields = value is ObjectNode block ? block.Fields : [];
            value = Named(path[level], fields, substitution).SingleOrDefault()?.Value;
            level++;
        }
        return value;
    }

    private BadInputException Circular(Substitution substitution)
    {
        var used = substitution.Path[0];
        var other = _rootFields[used].Select(field => field.Key).FirstOrDefault(key => key.Written != used.Written);
        if (other is null)
            return substitution.Place.Error($"{substitution} refers to itself; to add to a list, write KEY += VALUE");
        var reason = used.IsL != other.IsL ? Key.AboutL : $"{used} and {other} are one key";
        return substitution.Place.Error($"{substitution} refers to itself, because {reason}: give your own key another name");
    }

    private List<Field> Named(Key key, IReadOnlyList<Field> fields, Substitution substitution)
    {
        Spend(fields.Count, substitution.Place);
        return [.. fields.Where(field => field.Key.Equals(key))];
    }

    private Node Join(Concatenation joined)
    {
        var parts = joined.Parts.Select(Resolve).ToList();
        if (parts.All(part => part is Scalar))
        {
            var text = string.Concat(parts.Cast<Scalar>().Select(part => part.Text));
            return new Scalar(joined.Place, text, IsQuoted: true) { AfterComma = ((Scalar)parts[^1]).AfterComma, Parts = parts };
        }

        // Blanks count only in a text.
        parts.RemoveAll(part => part is Scalar { Text: " ", IsQuoted: false });
        if (parts.All(part => part is ListNode))
            return new ListNode(joined.Place, [.. parts.Cast<ListNode>().SelectMany(list => list.Items)]);
        if (parts.All(part => part is ObjectNode))
        {
            var blocks = parts.ConvertAll(part => (ObjectNode)part);
            var fields = _merger.Merge(blocks.SelectMany(block => block.Fields), meansToReplace: true);
            return new ObjectNode(joined.Place, fields) { Parts = blocks };
        }
        throw joined.Place.Error(parts is [ListNode, Scalar]
            ? "text follows this list: give each value its own unit, as in [0.5pi, 0.56pi], and put # before a comment"
            : "text, lists and { } cannot be joined into one value: is a comma or a ']' missing?");
    }
}
