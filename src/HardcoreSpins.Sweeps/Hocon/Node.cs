namespace HardcoreSpins.Sweeps.Hocon;

/// <summary>A value of a HOCON document. After the <see cref="Resolver"/> only scalars, lists and objects are left.</summary>
internal abstract record Node(Place Place)
{
    /// <summary>This node and all inside it, with the pieces of any joined text.</summary>
    public IEnumerable<Node> Descendants()
    {
        var waiting = new Queue<Node>([this]);
        while (waiting.TryDequeue(out var node))
        {
            yield return node;
            var inside = node switch
            {
                ListNode list => list.Items,
                ObjectNode block => block.Fields.Select(field => field.Value),
                Scalar text => text.Parts,
                Concatenation joined => joined.Parts,
                _ => [],
            };
            foreach (var next in inside)
                waiting.Enqueue(next);
        }
    }
}

/// <summary>Text whose meaning depends on its key.</summary>
internal sealed record Scalar(Place Place, string Text, bool IsQuoted = false) : Node(Place)
{
    /// <summary>
    /// In a list such as <c>[0,5pi]</c>, what follows a comma between two digits: the comma may be a decimal one.
    /// </summary>
    public string? AfterComma { get; init; }

    /// <summary>What this text was joined from, if it was.</summary>
    public IReadOnlyList<Node> Parts { get; init; } = [];

    public bool IsNull => !IsQuoted && Text == "null";
}

internal sealed record ListNode(Place Place, IReadOnlyList<Node> Items) : Node(Place)
{
    /// <summary>Made by <c>+=</c>, so the user may have written no list.</summary>
    public bool IsAppended { get; init; }
}

internal sealed record ObjectNode(Place Place, IReadOnlyList<Field> Fields) : Node(Place)
{
    /// <summary>The blocks side by side that merged into this one, if any did.</summary>
    public IReadOnlyList<ObjectNode> Parts { get; init; } = [];

    /// <summary>The substitution that brought this block here, if one did.</summary>
    public Substitution? Via { get; init; }
}

/// <summary><c>${a.b}</c>.</summary>
internal sealed record Substitution(Place Place, IReadOnlyList<Key> Path) : Node(Place)
{
    public override string ToString() => "${" + Place.Shorten(string.Join('.', Path.Select(key => key.Written))) + "}";
}

/// <summary>Values side by side on one line, which join into one text, list or object.</summary>
internal sealed record Concatenation(Place Place, IReadOnlyList<Node> Parts) : Node(Place);

/// <param name="Appends">Written with <c>+=</c>, and not yet added to an earlier value.</param>
internal sealed record Field(Place Place, Key Key, Node Value, bool Appends = false)
{
    /// <summary>The <c>a</c> of <c>a.b = 1</c>, whose braces the user did not write.</summary>
    public bool IsDotted { get; init; }
}
