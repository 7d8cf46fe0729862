namespace HardcoreSpins.Sweeps.Hocon;

/// <summary>The classes of characters, wide enough for text pasted from a PDF, a web page or a word processor.</summary>
internal static class Characters
{
    /// <summary>Stands for bytes that are not UTF-8.</summary>
    public const char Undecodable = '\uFFFD';

    /// <summary>Any space but the end of a line.</summary>
    public static bool IsBlank(char c) => (char.IsWhiteSpace(c) && c != '\n') || IsInvisible(c);

    public static bool IsDash(char c) => c is '-' or '−' or (>= '‐' and <= '—');

    /// <summary>Byte-order marks, soft hyphens, zero-width spaces and direction marks.</summary>
    public static bool IsInvisible(char c) => c is '\uFEFF' or '\u00AD' or '\u2060' or (>= '\u200B' and <= '\u200F');

    /// <summary>
    /// The characters that may close a quotation that begins with <paramref name="opening"/>; null if it begins none.
    /// </summary>
    public static string? ClosingQuotes(char opening) => opening switch
    {
        '"' => "\"",
        '“' or '”' or '„' => "”“\"",
        '«' or '»' => "»«",
        '\'' => "'",
        '‘' or '’' or '‚' => "’‘'",
        _ => null,
    };
}
