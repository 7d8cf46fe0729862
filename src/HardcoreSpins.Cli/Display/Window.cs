namespace HardcoreSpins.Cli;

/// <summary>Fits text to a terminal, which would break a long line anywhere, also inside a number.</summary>
internal static class Window
{
    public const int Unlimited = int.MaxValue;

    /// <summary>The width of standard output. A file or a pipe has none.</summary>
    public static int Width
    {
        get
        {
            var width = Console.IsOutputRedirected ? 0 : Console.WindowWidth;
            return width > 0 ? width : Unlimited;
        }
    }

    /// <summary>The lines of all blocks, with an empty line between one block and the next.</summary>
    public static IEnumerable<string> WithGapsBetween(IEnumerable<IEnumerable<string>> blocks) =>
        blocks.SelectMany(block => block.Prepend("")).Skip(1);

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

    /// <summary>The last space at which the line may break within the width, or else the first one beyond it.</summary>
    private static int? Break(string line, int width)
    {
        int? best = null;
        for (var at = 1; at < line.Length - 1; at++)
        {
            var endsWord = line[at] == ' ' && line[at - 1] != ' ';
            var splitsValueFromError = line[at - 1] == '±' || line[at + 1] == '±';
            if (!endsWord || splitsValueFromError)
                continue;
            if (at > width)
                return best ?? at;
            best = at;
        }
        return best;
    }
}
