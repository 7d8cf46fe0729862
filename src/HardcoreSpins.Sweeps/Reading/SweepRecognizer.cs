using System.Text.RegularExpressions;
using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>
/// Tells a sweep file by what it holds, since it may have any name. It need not be valid: one that has a mistake, that is
/// written for a newer program, or that leaves some settings to <c>--set</c> is somebody's work all the same.
/// </summary>
internal static partial class SweepRecognizer
{
    /// <summary>Whether the bytes are text that sets a key of a sweep.</summary>
    public static bool IsSweep(ReadOnlySpan<byte> bytes)
    {
        // A list in JSON, a page or a figure may quote a sweep's settings, but no sweep file begins as they do.
        if (bytes.StartsWith("["u8) || bytes.StartsWith("<"u8) || bytes.StartsWith("%PDF"u8))
            return false;
        string text;
        try
        {
            text = TextDecoder.Decode(bytes, fileName: "");
        }
        catch (BadInputException)
        {
            return false;
        }
        return KeysIn(text.ReplaceLineEndings("\n")).Any(SweepReader.IsTopKey);
    }

    private static IEnumerable<Key> KeysIn(string text)
    {
        try
        {
            var parser = new Parser(text, new Place("", 1), new HashSet<Key>(), new WarningList(), Dialect.Current);
            return parser.ReadDocument().Fields.Select(field => field.Key);
        }
        catch (BadInputException)
        {
            return SettingAtLineStart().Matches(text).Select(setting => new Key(setting.Groups["key"].Value));
        }
    }

    [GeneratedRegex("""^[ \t{]*["']?(?<key>[\w-]+)["']?[ \t]*(=|:|\+=|\{)""", RegexOptions.Multiline)]
    private static partial Regex SettingAtLineStart();
}
