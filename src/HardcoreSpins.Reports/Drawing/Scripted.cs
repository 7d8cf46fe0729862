using System.Text.RegularExpressions;

namespace HardcoreSpins.Reports;

/// <summary>A label that ends in a superscript <c>^(…)</c> or a subscript <c>_(…)</c>, which may itself end in one.</summary>
internal sealed partial record Scripted(string Base, bool IsRaised, string Script)
{
    /// <summary>Null for a plain label.</summary>
    public static Scripted? Of(string label) => Pattern().Match(label) is { Success: true, Groups: var parts }
        ? new Scripted(parts[1].Value, parts[2].Value == "^", parts[3].Value)
        : null;

    [GeneratedRegex(@"^(.*?)([\^_])\((.*)\)$")]
    private static partial Regex Pattern();
}
