namespace HardcoreSpins.Sweeps.Hocon;

/// <summary>HOCON's rule for a repeated key: objects merge, <c>+=</c> appends, and otherwise the last value wins.</summary>
/// <param name="warnings">Hears of whatever a repeat does that may not be meant.</param>
internal sealed class FieldMerger(WarningList warnings, Dialect dialect)
{
    private static readonly Key[] RangeEnds = [new("from"), new("to")];

    /// <param name="meansToReplace">Whether replacing values is the purpose, and so needs no warning.</param>
    public List<Field> Merge(IEnumerable<Field> fields, bool meansToReplace) =>
        [.. fields.GroupBy(field => field.Key).Select(repeats => MergeRepeats([.. repeats], meansToReplace))];

    /// <param name="repeats">All fields of one key, in the order in which they were written.</param>
    private Field MergeRepeats(List<Field> repeats, bool meansToReplace)
    {
        // Only the fields from the last replacement on count: blocks that merge, and then any number that append.
        var first = repeats.Count - 1;
        while (first > 0 && BuildsOn(repeats[first], repeats[first - 1]))
            first--;
        if (first > 0 && !meansToReplace)
            WarnOfReplacement(repeats[first - 1], repeats[first]);

        var counted = repeats[first..];
        return counted[^1].Appends ? Append(counted, meansToReplace) : MergeObjects(counted, meansToReplace);
    }

    private static bool BuildsOn(Field later, Field earlier) => later.Appends || (IsPlainObject(later) && IsPlainObject(earlier));

    private Field Append(List<Field> counted, bool meansToReplace)
    {
        var start = counted[0];
        var last = counted[^1];
        // Several blocks before the first += merge into one item of the list. Version 1.0 made an item of each.
        var firstAppending = counted.FindIndex(field => field.Appends);
        if (dialect != Dialect.Version1 && firstAppending > 1)
            counted = [MergeObjects(counted[..firstAppending], meansToReplace), .. counted[firstAppending..]];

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
            return;
        }
        if (earlier.Value is Scalar old && later.Value is Scalar repeated && old.Text == repeated.Text)
            return;
        var alias = earlier.Key.IsL != later.Key.IsL ? $" ({Key.AboutL})" : "";
        warnings.Add(later.Place, $"{later.Key} is also set {earlier.Place.Mention}{alias}; only the later value counts");
    }

    /// <summary>Braces that read as a whole new value: empty ones, a range with both ends, or those of an option.</summary>
    private static bool LooksComplete(Field field)
    {
        if (field.IsDotted || field.Value is not ObjectNode block)
            return false;
        var hasBothEnds = RangeEnds.All(end => block.Fields.Any(inner => inner.Key.Equals(end)));
        return block.Fields.Count == 0 || hasBothEnds || field.Place.IsOverride;
    }

    /// <summary>Warns if a block that looks complete still keeps a key from the blocks before it.</summary>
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
