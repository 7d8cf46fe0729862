namespace HardcoreSpins.Sweeps.Hocon;

/// <summary>A value of a HOCON document. After the <see cref="Resolver"/> only scalars, lists and objects are left.</summary>
internal abstract record Node(Place Place);

/// <summary>Text whose meaning depends on its key.</summary>
internal sealed record Scalar(Place Place, string Text, bool IsQuoted = false) : Node(Place)
{
    /// <summary>
    /// In a list such as <c>[0,5pi]</c>, what follows a comma between two digits: the comma may be a decimal one.
    /// </summary>
    public string? AfterComma { get; init; }

    public bool IsNull => !IsQuoted && Text == "null";
}

internal sealed record ListNode(Place Place, IReadOnlyList<Node> Items) : Node(Place);

internal sealed record ObjectNode(Place Place, IReadOnlyList<Field> Fields) : Node(Place);

/// <summary><c>${a.b}</c>.</summary>
internal sealed record Substitution(Place Place, IReadOnlyList<Key> Path) : Node(Place)
{
    public override string ToString() => "${" + Place.Shorten(string.Join('.', Path.Select(key => key.Written))) + "}";
}

/// <summary>Values side by side on one line, which join into one text, list or object.</summary>
internal sealed record Concatenation(Place Place, IReadOnlyList<Node> Parts) : Node(Place);

/// <param name="Appends">Written with <c>+=</c>.</param>
internal sealed record Field(Place Place, Key Key, Node Value, bool Appends = false);
