using System.Buffers;
using System.Text;
using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Turns a file's bytes into text, whichever editor or shell saved them.</summary>
internal static class TextDecoder
{
    public static string Decode(ReadOnlySpan<byte> bytes, string fileName)
    {
        var text = WideEncoding(bytes)?.GetString(bytes) ?? DecodeUtf8(bytes);
        // DOS tools end a file with Ctrl-Z.
        text = text.TrimStart('\uFEFF').TrimEnd('\u001A', '\0');

        if (text.StartsWith(@"{\rtf", StringComparison.Ordinal))
            throw new BadInputException($"{fileName}: this is a rich-text document: save the sweep as plain text");
        if (text.StartsWith("SQLite format", StringComparison.Ordinal))
            throw new BadInputException(
                $"{fileName}: this is a run's database: give the sweep file, and the run's directory as --out");
        if (text.Contains('\0', StringComparison.Ordinal))
            throw new BadInputException($"{fileName}: this is not a text file: save the sweep as plain text");
        return text;
    }

    /// <summary>UTF-16 or UTF-32, if the first bytes show one of them.</summary>
    public static Encoding? WideEncoding(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        // Without a byte-order mark, UTF-16 shows in the zero half of the first character, which is ASCII.
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static string DecodeUtf8(ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder(bytes.Length);
        Span<char> decoded = stackalloc char[2];
        while (!bytes.IsEmpty)
        {
            var valid = Rune.DecodeFromUtf8(bytes, out var rune, out var length) == OperationStatus.Done;
            if (valid)
                text.Append(decoded[..rune.EncodeToUtf16(decoded)]);
            else
                text.Append(LegacyCharacter(bytes[0]));
            bytes = bytes[length..];
        }
        return text.ToString();
    }

    /// <summary>
    /// The few characters on which Windows' code pages agree. Any other would be a guess, and may stand only in a comment.
    /// </summary>
    private static char LegacyCharacter(byte value) => value switch
    {
        0x91 => '‘',
        0x92 => '’',
        0x93 => '“',
        0x94 => '”',
        0xA0 => '\u00A0',
        0xB0 => '°',
        _ => Characters.Undecodable,
    };
}
