namespace HardcoreSpins.Sweeps.Hocon;

internal static class CommaAdvice
{
    /// <summary>The message for a comma between digits, with the likeliest remedy.</summary>
    public static string For(string number)
    {
        var comma = number.IndexOf(',', StringComparison.Ordinal);
        var before = number[..comma];
        var after = number[(comma + 1)..];
        var quoted = Place.Quote(number);
        var withPoint = Place.Shorten($"{before}.{after}");
        if (before == "0" || !after.All(char.IsAsciiDigit))
            return $"{quoted} has a decimal comma: write {withPoint}";
        return after.Length == 3
            ? $"{quoted} has a thousands separator or a decimal comma: write digits alone, as in {Place.Shorten(before + after)}"
            : $"{quoted} has a decimal comma or is a list without brackets: "
                + $"write {withPoint} or [{Place.Shorten($"{before}, {after}")}]";
    }
}
