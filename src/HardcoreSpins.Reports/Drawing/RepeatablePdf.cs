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
    private const string EmptyMetadata =
        """<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/></x:xmpmeta>""";

    public static byte[] Save(PdfDocument document)
    {
        using var stream = new MemoryStream();
        document.Save(stream);
        var file = Date().Replace(Encoding.Latin1.GetString(stream.ToArray()), date => new string(' ', date.Length), count: 1);

        // This XML only repeats the title and the subject, and does not escape them.
        var header = MetadataHeader().Match(file);
        var (start, length) = (header.Index + header.Length, int.Parse(header.Groups[1].Value, CultureInfo.InvariantCulture));
        file = file[..start] + EmptyMetadata.PadRight(length) + file[(start + length)..];

        // Two figures in one paper must not share the name of a font's subset, so the names come from the contents.
        var hash = SHA256.HashData(Encoding.Latin1.GetBytes(SubsetName().Replace(FileId().Replace(file, ""), "")));
        var (id, subset) = (Convert.ToHexString(hash, 0, 16), string.Concat(hash[..6].Select(part => (char)('A' + part % 26))));
        return Encoding.Latin1.GetBytes(SubsetName().Replace(FileId().Replace(file, $"<{id}><{id}>"), subset));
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
