namespace HardcoreSpins.Sweeps.Hocon;

/// <summary>Where something was written: a line of the file, or a <c>--set</c> option, which has no line.</summary>
internal readonly record struct Place(string Origin, int? Line)
{
    private const string SetOption = "--set ";
    private const int LongestQuote = 60;
    private const string Ellipsis = "...";

    /// <summary>Whether this is on the command line: in <c>--set</c>, or in another option that is read as a value.</summary>
    public bool IsOverride => Line is null;

    public bool IsSetOption => IsOverride && Origin.StartsWith(SetOption, StringComparison.Ordinal);

    /// <summary>How a message about another place refers to this one.</summary>
    public string Mention => IsOverride ? $"in {Origin}" : $"on line {Line}";

    public static Place OfSetOption(string setting) => new(SetOption + Shorten(setting), Line: null);

    /// <summary>The user's text in quotes, cut short enough for a message.</summary>
    public static string Quote(string text) => $"'{Shorten(text)}'";

    public static string Shorten(string text) =>
        text.Length <= LongestQuote ? text : text[..(LongestQuote - Ellipsis.Length)] + Ellipsis;

    public BadInputException Error(string cause) => new($"{this}: {cause}");

    public override string ToString() => IsOverride ? Origin : $"{Origin}:{Line}";
}
