using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using PdfSharp.Pdf;

namespace HardcoreSpins.Reports;

/// <summary>
/// PDFsharp puts the time and random names into a file, and has no switch for that. They are overwritten here by text of the
/// same length, so that the file's offsets still hold.
/// </summary>
internal static partial class RepeatablePdf
{
    private const int IdBytes = 16;
    private const int SubsetNameLetters = 6;

    private const string EmptyMetadata =
        """<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/></x:xmpmeta>""";

    public static byte[] Save(PdfDocument document)
    {
        using var stream = new MemoryStream();
        document.Save(stream);

        // Latin-1 maps each byte to one character and back.
        var file = Encoding.Latin1.GetString(stream.ToArray());
        file = WithoutDate(file);
        file = WithEmptyMetadata(file);
        file = WithNamesFromContents(file);
        return Encoding.Latin1.GetBytes(file);
    }

    private static string WithoutDate(string file) => Date().Replace(file, date => new string(' ', date.Length), count: 1);

    // This XML only repeats the title and the subject, and does not escape them.
    private static string WithEmptyMetadata(string file)
    {
        var header = MetadataHeader().Match(file);
        var start = header.Index + header.Length;
        var length = int.Parse(header.Groups[1].Value, CultureInfo.InvariantCulture);
        return file[..start] + EmptyMetadata.PadRight(length) + file[(start + length)..];
    }

    // Two figures in one paper must not share the name of a font's subset, so the names come from a hash of the contents.
    private static string WithNamesFromContents(string file)
    {
        var withoutNames = SubsetName().Replace(FileId().Replace(file, ""), "");
        var hash = SHA256.HashData(Encoding.Latin1.GetBytes(withoutNames));
        var id = Convert.ToHexString(hash[..IdBytes]);
        var subsetName = string.Concat(hash[..SubsetNameLetters].Select(value => (char)('A' + value % 26)));

        var withId = FileId().Replace(file, $"<{id}><{id}>");
        return SubsetName().Replace(withId, subsetName);
    }

    [GeneratedRegex(@"/CreationDate\([^)]*\)")]
    private static partial Regex Date();

    [GeneratedRegex(@"/Type/Metadata/Subtype/XML/Length ([0-9]+)>>\nstream\n")]
    private static partial Regex MetadataHeader();

    [GeneratedRegex(@"(?<=trailer\n<</ID\[)<[0-9A-F]{32}><[0-9A-F]{32}>")]
    private static partial Regex FileId();

    [GeneratedRegex(@"(?<=/(FontName|BaseFont)/)[A-Z]{6}(?=\+)")]
    private static partial Regex SubsetName();
}
