namespace HardcoreSpins.Sweeps.Hocon;

/// <summary>Where something was written: a line of the file, or a <c>--set</c> option, which has no line.</summary>
internal readonly record struct Place(string Origin, int? Line)
{
    public bool IsOverride => Line is null;

    /// <summary>How a message about another place refers to this one.</summary>
    public string Mention => IsOverride ? $"in {Origin}" : $"on line {Line}";

    /// <summary>The user's text in quotes, cut short enough for a message.</summary>
    public static string Quote(string text) => $"'{Shorten(text)}'";

    public static string Shorten(string text) => text.Length <= 60 ? text : text[..57] + "...";

    public BadInputException Error(string cause) => new($"{this}: {cause}");

    public override string ToString() => IsOverride ? Origin : $"{Origin}:{Line}";
}
