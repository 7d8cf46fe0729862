namespace HardcoreSpins.Sweeps.Hocon;

/// <summary>HOCON's rule for a repeated key: objects merge, <c>+=</c> appends, and otherwise the last value wins.</summary>
internal static class FieldMerger
{
    /// <param name="warnings">Hears of each value that a later line replaces; null where replacing is the purpose.</param>
    public static List<Field> Merge(IEnumerable<Field> fields, WarningList? warnings) =>
        [.. fields.GroupBy(field => field.Key).Select(repeats => MergeRepeats([.. repeats], warnings))];

    private static Field MergeRepeats(List<Field> repeats, WarningList? warnings)
    {
        var first = repeats.Count - 1;
        while (first > 0 && (repeats[first].Appends || (IsPlainObject(repeats[first]) && IsPlainObject(repeats[first - 1]))))
            first--;

        var (start, last) = (repeats[first], repeats[^1]);
        if (first > 0 && !start.Place.IsOverride && !SameText(repeats[first - 1].Value, start.Value))
            warnings?.Add(
                start.Place, $"{start.Key} is also set {repeats[first - 1].Place.Mention}; only the later value counts");

        var counted = repeats[first..];
        if (last.Appends)
            return new Field(last.Place, last.Key, new ListNode(start.Place, [.. counted.SelectMany(ItemsOf)]));
        if (counted.Count == 1)
            return last;
        var inner = counted.SelectMany(field => ((ObjectNode)field.Value).Fields);
        return last with { Value = new ObjectNode(start.Place, Merge(inner, warnings)) };
    }

    private static IReadOnlyList<Node> ItemsOf(Field field) => field.Value switch
    {
        ListNode list => list.Items,
        Scalar { IsNull: true } => [],
        _ => [field.Value],
    };

    private static bool IsPlainObject(Field field) => field is { Value: ObjectNode, Appends: false };

    private static bool SameText(Node a, Node b) => a is Scalar x && b is Scalar y && x.Text == y.Text;
}
