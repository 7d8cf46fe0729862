using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Reads a value in the shape that its key needs.</summary>
internal static class Values
{
    public static Scalar Scalar(Node node, string name) => node switch
    {
        Scalar scalar => scalar,
        ListNode { IsAppended: true } => throw NotAList(node, name),
        // In --set a list needs no brackets, so delta=0,5pi arrives here as a list of two.
        ListNode { Items: [Scalar { AfterComma: { } rest } first, _] } list when list.Place.IsOverride =>
            throw node.Place.Error(CommaAdvice.For($"{first.Text},{rest}")),
        ListNode => throw node.Place.Error($"{name} takes a single value, not a list"),
        // A block in place of a name is how a setting gains options in later versions.
        _ => throw NewerProgram.MayBeNeeded(node.Place, $"{name} takes a single value, not {{ }}"),
    };

    public static ObjectNode Object(Node node, string name, string example) => node switch
    {
        ObjectNode block => block,
        ListNode { IsAppended: true } => throw NotAList(node, name),
        _ => throw node.Place.Error($"{name} needs braces, as in {example}"),
    };

    private static BadInputException NotAList(Node node, string name) =>
        node.Place.Error($"+= adds to a list, and {name} is none: set it with =");

    /// <summary>A list's items. A single value stands for a list of one.</summary>
    public static IReadOnlyList<Node> Items(Node node, string name) => node switch
    {
        ListNode list => list.Items,
        ObjectNode block when block.Fields.FirstOrDefault(field => field.Key.IsIndex) is { } indexed =>
            throw indexed.Place.Error(ListAdvice.NoPositions(name)),
        _ => [node],
    };

    /// <summary>The same, but there must be at least one.</summary>
    public static IReadOnlyList<Node> SomeItems(Node node, string name) =>
        Items(node, name) is { Count: > 0 } items ? items : throw node.Place.Error($"{name} is an empty list");

    /// <summary>A member of the enum, by its name in any case.</summary>
    public static T Choice<T>(Node node, string name) where T : struct, Enum => Choice(node, name, Enum.GetValues<T>(), Name);

    public static T Choice<T>(Node node, string name, IReadOnlyList<T> choices, Func<T, string> nameOf)
    {
        var written = Scalar(node, name).Text;
        var names = choices.Select(nameOf).ToList();
        var index = names.FindIndex(known => Key.Canonicalize(known) == Key.Canonicalize(written));
        if (index >= 0)
            return choices[index];
        var guess = Spelling.Near(written, names) is { } meant ? $": did you mean {meant}?" : ".";
        var cause = $"{name} cannot be {Place.Quote(written)}{guess} The choices are {string.Join(", ", names)}";
        throw NewerProgram.UnlessMisspelt(node.Place, cause, written, names);
    }

    public static string Name<T>(T choice) where T : struct, Enum => choice.ToString().ToLowerInvariant();

    /// <summary>Calls the physics project. If that refuses a value, the error names the place where it was written.</summary>
    public static T At<T>(Place place, Func<T> create, string context = "")
    {
        try
        {
            return create();
        }
        catch (ModelException impossible)
        {
            throw place.Error(impossible.Message + context);
        }
    }
}
