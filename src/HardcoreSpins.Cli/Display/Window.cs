namespace HardcoreSpins.Cli;

/// <summary>Fits text to a terminal, which would break a long line anywhere, also inside a number.</summary>
internal static class Window
{
    public const int Unlimited = int.MaxValue;

    /// <summary>The width of standard output. A file or a pipe has none.</summary>
    public static int Width => !Console.IsOutputRedirected && Console.WindowWidth is > 0 and var width ? width : Unlimited;

    /// <summary>Breaks a line between words, and indents what follows. A word that is too long stays whole.</summary>
    public static IEnumerable<string> Wrap(string line, int width)
    {
        var indent = new string(' ', line.Length - line.TrimStart(' ').Length + 2);
        while (line.Length > width && Break(line, width) is { } at)
        {
            yield return line[..at].TrimEnd(' ');
            line = indent + line[at..].TrimStart(' ');
        }
        yield return line;
    }

    private static int? Break(string line, int width)
    {
        // A value and its error are one number.
        var breaks = Enumerable.Range(1, Math.Max(0, line.Length - 2))
            .Where(at => line[at] == ' ' && line[at - 1] is not (' ' or '±') && line[at + 1] != '±')
            .Cast<int?>().ToList();
        return breaks.FindLast(at => at <= width) ?? breaks.FirstOrDefault();
    }
}
