using System.Text.RegularExpressions;

namespace HardcoreSpins.Reports;

/// <summary>A stretch of a label in one style.</summary>
/// <param name="Scripts">The scripts that it stands in, outermost first: ^ for a superscript and _ for a subscript.</param>
internal sealed record StyledText(string Text, bool IsItalic, string Scripts);

/// <summary>
/// Reads the mathematics in the program's own plain text, as in <c>s/L^(d_F)</c>. A Latin letter that stands alone and a small
/// Greek one are symbols, and so italic. Scripts are <c>^(…)</c>, <c>_(…)</c>, <c>_x</c> and raised digits, and Δc is Δ_c.
/// </summary>
internal static partial class Notation
{
    public const char Superscript = '^';
    public const char Subscript = '_';

    private const string RaisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    private const string PlainDigits = "0123456789−";

    public static IEnumerable<StyledText> Parse(string label) => Parse(label, scripts: "");

    /// <summary>With no more tags and entities than Plotly reads, so that it serves the plots and the page alike.</summary>
    public static string Html(string label) => string.Concat(Parse(label).Select(Html));

    public static string Escaped(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    private static string Html(StyledText part)
    {
        var html = Escaped(part.Text);
        if (part.IsItalic)
            html = $"<i>{html}</i>";
        foreach (var script in part.Scripts.Reverse())
            html = script == Superscript ? $"<sup>{html}</sup>" : $"<sub>{html}</sub>";
        return html;
    }

    /// <param name="scripts">Those that the whole text stands in.</param>
    private static List<StyledText> Parse(string text, string scripts)
    {
        List<StyledText> parts = [];
        var parsedLength = 0;
        foreach (Match match in Mathematics().Matches(text))
        {
            if (match.Index > parsedLength)
                parts.Add(new StyledText(text[parsedLength..match.Index], IsItalic: false, scripts));
            parts.AddRange(ParseMathematics(match, scripts));
            parsedLength = match.Index + match.Length;
        }
        if (parsedLength < text.Length)
            parts.Add(new StyledText(text[parsedLength..], IsItalic: false, scripts));
        return parts;
    }

    private static List<StyledText> ParseMathematics(Match match, string scripts)
    {
        var groups = match.Groups;
        if (groups["bracketed"].Success)
            return Parse(groups["bracketed"].Value, scripts + groups["script"].Value);
        if (groups["subscript"].Success)
            return Parse(groups["subscript"].Value, scripts + Subscript);
        if (groups["raised"].Success)
        {
            var digits = string.Concat(match.Value.Select(digit => PlainDigits[RaisedDigits.IndexOf(digit)]));
            return [new StyledText(digits, IsItalic: false, scripts + Superscript)];
        }
        return [new StyledText(match.Value, IsItalic: true, scripts)];
    }

    [GeneratedRegex($$"""
        # A script in brackets, which may hold one more level of brackets.
        (?<script>[\^_]) \( (?<bracketed> (?: [^()] | \( [^()]* \) )* ) \)
        # A subscript of one letter, as in d_F but not in xi_over_L.
        | (?<![A-Za-z]{2}) _ (?<subscript>[A-Za-z]) (?![A-Za-z_])
        | (?<=Δ) (?<subscript>c) (?![a-z])
        | (?<raised>[{{RaisedDigits}}]+)
        # A symbol: a small Greek letter, or a Latin one that stands alone and is neither the article nor the O of O(3).
        | [α-ω]
        | (?<![A-Za-z0-9'_]) (?! [Aa]\ [A-Za-z] | O\( ) [A-Za-z] (?! [A-Za-z] | _[A-Za-z]{2} )
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Mathematics();
}
