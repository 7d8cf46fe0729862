using System.Text.RegularExpressions;

namespace HardcoreSpins.Reports;

/// <summary>A stretch of a label in one style.</summary>
/// <param name="Scripts">The scripts that it stands in, outermost first: ^ for a raised one and _ for a lowered one.</param>
internal sealed record Phrase(string Text, bool IsItalic, string Scripts);

/// <summary>
/// Reads the mathematics in the program's own plain text, as in <c>s/L^(d_F)</c>. A Latin letter that stands alone and a small
/// Greek one are symbols, and so italic. Scripts are <c>^(…)</c>, <c>_(…)</c>, <c>_x</c> and raised digits, and Δc is Δ_c.
/// </summary>
internal static partial class Notation
{
    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", Plain = "0123456789−";

    public static IEnumerable<Phrase> Of(string label) => Of(label, "");

    /// <summary>With no more tags and entities than Plotly reads, so that it serves the plots and the page alike.</summary>
    public static string Html(string label) => string.Concat(Of(label).Select(phrase => phrase.Scripts.Reverse().Aggregate(
        phrase.IsItalic ? $"<i>{Escaped(phrase.Text)}</i>" : Escaped(phrase.Text),
        (inner, script) => script == '^' ? $"<sup>{inner}</sup>" : $"<sub>{inner}</sub>")));

    public static string Escaped(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    private static IEnumerable<Phrase> Of(string label, string scripts)
    {
        var end = 0;
        foreach (Match match in Mathematics().Matches(label))
        {
            if (match.Index > end)
                yield return new Phrase(label[end..match.Index], IsItalic: false, scripts);
            end = match.Index + match.Length;
            var (script, inner) = (match.Groups["script"], match.Groups["inner"]);
            IEnumerable<Phrase> phrases =
                inner.Success ? Of(inner.Value, scripts + (script.Success ? script.Value : "_"))
                : match.Groups["digits"].Success
                    ? [new(string.Concat(match.Value.Select(digit => Plain[Raised.IndexOf(digit)])), false, scripts + "^")]
                : [new(match.Value, IsItalic: true, scripts)];
            foreach (var phrase in phrases)
                yield return phrase;
        }
        if (end < label.Length)
            yield return new Phrase(label[end..], IsItalic: false, scripts);
    }

    [GeneratedRegex($$"""
        (?<script>[\^_]) \( (?<inner> (?: [^()] | \( [^()]* \) )* ) \)
        | (?<![A-Za-z]{2}) _ (?<inner>[A-Za-z]) (?![A-Za-z_])
        | (?<=Δ) (?<inner>c) (?![a-z])
        | (?<digits>[{{Raised}}]+)
        | [α-ω]
        | (?<![A-Za-z0-9'_]) (?! [Aa]\ [A-Za-z] | O\( ) [A-Za-z] (?! [A-Za-z] | _[A-Za-z]{2} )  # not the article, or O(3)
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Mathematics();
}
