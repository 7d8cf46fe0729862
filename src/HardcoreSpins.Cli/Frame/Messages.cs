using System.Globalization;

namespace HardcoreSpins.Cli;

/// <summary>Progress, warnings and errors. They go to standard error, which leaves standard output to results.</summary>
internal static class Messages
{
    public static void Progress(string text) => Console.Error.WriteLine(Printable(text));

    public static void Warning(string text) => Progress("warning: " + text);

    public static void Error(string text) => Progress("error: " + text);

    /// <summary>Spells out control characters, so that text from a file or another machine cannot steer the terminal.</summary>
    public static string Printable(string text) => text.Any(IsControl) ? string.Concat(text.Select(SpellOut)) : text;

    private static string SpellOut(char character) =>
        IsControl(character) ? FormattableString.Invariant($"\\u{(int)character:x4}") : character.ToString();

    private static bool IsControl(char character) =>
        character != '\n' && (char.IsControl(character) || char.GetUnicodeCategory(character) == UnicodeCategory.Format);
}
