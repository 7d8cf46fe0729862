namespace HardcoreSpins.Sweeps.Hocon;

/// <summary>Finds what ends a file's lines. Other breaks come with pasted text, and editors disagree about them.</summary>
internal static class LineEnds
{
    /// <summary>The text with line feeds for its line ends, and with any stray breaks left in.</summary>
    public static string Normalize(string text, Dialect dialect)
    {
        var body = text.AsSpan().TrimEnd();
        if (dialect == Dialect.Version1 || !body.ContainsAny('\n', '\r'))
            return text.ReplaceLineEndings("\n");
        // A carriage return alone is a line end only in a file without line feeds, as old Macs wrote them.
        var normalized = text.Replace("\r\n", "\n", StringComparison.Ordinal);
        return body.Contains('\n') ? normalized : normalized.Replace('\r', '\n');
    }

    /// <summary>A break that ends a setting, but neither a comment nor a numbered line.</summary>
    public static bool IsStray(char c) => c is '\f' or '\u0085' or '\u2028' or '\u2029';
}
