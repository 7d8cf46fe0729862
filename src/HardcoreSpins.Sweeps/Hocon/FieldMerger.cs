namespace HardcoreSpins.Sweeps.Hocon;

/// <summary>HOCON's rule for a repeated key: objects merge, <c>+=</c> appends, and otherwise the last value wins.</summary>
/// <param name="warnings">Hears of whatever a repeat does that may not be meant.</param>
internal sealed class FieldMerger(WarningList warnings, Dialect dialect)
{
    private static readonly Key[] RangeEnds = [new("from"), new("to")];

    /// <param name="meansToReplace">Whether replacing values is the purpose, and so needs no warning.</param>
    public List<Field> Merge(IEnumerable<Field> fields, bool meansToReplace) =>
        [.. fields.GroupBy(field => field.Key).Select(repeats => MergeRepeats([.. repeats], meansToReplace))];

    private Field MergeRepeats(List<Field> repeats, bool meansToReplace)
    {
        var first = repeats.Count - 1;
        while (first > 0 && (repeats[first].Appends || (IsPlainObject(repeats[first]) && IsPlainObject(repeats[first - 1]))))
            first--;
        if (first > 0 && !meansToReplace)
            WarnOfReplacement(repeats[first - 1], repeats[first]);

        var counted = repeats[first..];
        return counted[^1].Appends ? Append(counted, meansToReplace) : MergeObjects(counted, meansToReplace);
    }

    private Field Append(List<Field> counted, bool meansToReplace)
    {
        var (start, last) = (counted[0], counted[^1]);
        if (dialect != Dialect.Version1 && counted.FindIndex(field => field.Appends) is > 1 and var objects)
            counted = [MergeObjects(counted[..objects], meansToReplace), .. counted[objects..]];

        // With no list of its own to start from, the field still appends: to a block that it joins later, or to the sweep's list.
        var list = new ListNode(start.Place, [.. counted.SelectMany(ItemsOf)]) { IsAppended = true };
        return new Field(last.Place, last.Key, list, Appends: start.Appends && dialect != Dialect.Version1);
    }

    private Field MergeObjects(List<Field> counted, bool meansToReplace)
    {
        if (counted is [var only])
            return only;
        var blocks = counted.ConvertAll(field => (ObjectNode)field.Value);
        var merged = Merge(blocks.SelectMany(block => block.Fields), meansToReplace);
        WarnOfLeftovers(counted.FindLast(LooksComplete), merged, counted);
        return counted[^1] with { Value = new ObjectNode(counted[0].Place, merged) };
    }

    private void WarnOfReplacement(Field earlier, Field later)
    {
        if (later.Place.IsOverride)
        {
            if (later.IsDotted && earlier.Value is ListNode)
                warnings.Add(later.Place, $"this replaces the whole list {earlier.Key} {earlier.Place.Mention}, not a part");
        }
        else if (!(earlier.Value is Scalar x && later.Value is Scalar y && x.Text == y.Text))
        {
            var alias = earlier.Key.IsL != later.Key.IsL ? $" ({Key.AboutL})" : "";
            warnings.Add(later.Place, $"{later.Key} is also set {earlier.Place.Mention}{alias}; only the later value counts");
        }
    }

    /// <summary>Braces that read as a whole new value: empty ones, a range with both ends, or those of an option.</summary>
    private static bool LooksComplete(Field field) => field is { IsDotted: false, Value: ObjectNode { Fields: var inner } }
        && (inner.Count == 0 || field.Place.IsOverride || RangeEnds.All(end => inner.Any(given => given.Key.Equals(end))));

    private void WarnOfLeftovers(Field? complete, List<Field> merged, List<Field> counted)
    {
        if (complete is null)
            return;
        var given = counted.SkipWhile(field => !ReferenceEquals(field, complete))
            .SelectMany(field => ((ObjectNode)field.Value).Fields).Select(field => field.Key).ToHashSet();
        if (merged.Find(field => !given.Contains(field.Key) && field.Value is not Scalar { IsNull: true }) is { } left)
        {
            warnings.Add(complete.Place,
                $"{complete.Key} keeps {left.Key} as set {left.Place.Mention}, since blocks merge: set that to null to drop it");
        }
    }

    private static IReadOnlyList<Node> ItemsOf(Field field) => field.Value switch
    {
        ListNode list => list.Items,
        Scalar { IsNull: true } => [],
        _ => [field.Value],
    };

    private static bool IsPlainObject(Field field) => field is { Value: ObjectNode, Appends: false };
}
