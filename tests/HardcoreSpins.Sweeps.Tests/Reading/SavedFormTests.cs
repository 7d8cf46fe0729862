using System.Globalization;
using System.Text;

namespace HardcoreSpins.Sweeps.Tests.Reading;

public sealed class SavedFormTests : IDisposable
{
    private static readonly Dictionary<string, Func<string, byte[]>> Forms = new()
    {
        ["UTF-8 with a mark"] = text => Utf8('\uFEFF' + text),
        ["UTF-16"] = text => Encoding.Unicode.GetBytes('\uFEFF' + text),
        ["UTF-16, big-endian"] = text => Encoding.BigEndianUnicode.GetBytes('\uFEFF' + text),
        ["UTF-16 without a mark"] = text => Encoding.Unicode.GetBytes(text),
        ["UTF-32"] = text => Encoding.UTF32.GetBytes('\uFEFF' + text),
        ["CRLF and Ctrl-Z"] = text => Utf8(text.Replace("\n", "\r\n") + "\r\n\u001A"),
        ["CR"] = text => Utf8(text.Replace('\n', '\r')),
        ["tabs"] = text => Utf8(text.Replace(' ', '\t')),
        ["non-breaking spaces"] = text => Utf8(text.Replace(' ', '\u00A0')),
        ["zero-width spaces"] = text => Utf8(text.Replace("0", "0\u200B")),
        ["two files joined, marks and all"] = text => Utf8(text.Replace("\nbins", "\n\uFEFFbins")),
        ["typographic quotes"] = text => Utf8(text.Replace("\"kt-transition\"", "“kt-transition”").Replace("p-prime", "p’")),
        ["German quotes"] = text => Utf8(text.Replace("\"kt-transition\"", "„kt-transition“")),
        ["Latin-1 in a comment"] = text => Encoding.Latin1.GetBytes(text),
        ["Windows-1252 quotes and spaces"] = text =>
            Encoding.Latin1.GetBytes(text.Replace("\"kt-transition\"", "\u0093kt-transition\u0094").Replace(' ', '\u00A0')),
        ["a lead byte before a line end"] = text => Encoding.Latin1.GetBytes(text.Replace("ASCII", "é")),
    };

    private readonly TemporaryDirectory _directory = new();

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void The_way_a_file_is_saved_changes_nothing(string form) =>
        Sample.AssertSame(SweepFile.Parse(Sample.Text), Read(Forms[form](Sample.Text)));

    [Fact]
    public void A_locale_with_decimal_commas_changes_nothing()
    {
        var (expected, before) = (SweepFile.Parse(Sample.Text), CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture =
            new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        try
        {
            Sample.AssertSame(expected, SweepFile.Parse(Sample.Text));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("sizes = 8\r\nname = façade", "scan.conf:2: this line holds a character in an unknown code page")]
    [InlineData("{\\rtf1\\ansi sizes = 8}", "rich-text")]
    [InlineData("PK\u0003\u0004\u0014\0\0\0word", "not a text file")]
    public void Bytes_that_would_need_a_guess_are_refused(string content, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Read(Encoding.Latin1.GetBytes(content))).Message);

    [Fact]
    public void A_file_past_the_size_limit_is_refused() => Assert.Contains(
        "4 MB", Assert.Throws<BadInputException>(() => Read(Utf8(Sample.OnePoint + new string(' ', 4 << 20)))).Message);

    [Theory]
    [InlineData("kt-transition")]
    [InlineData("Δ scan 0.5π")]
    [InlineData("=1+1")]
    public void A_safe_name_is_its_own_directory(string name) => Assert.Equal(name, DirectoryOf(name));

    [Fact]
    public void Unsafe_names_get_distinct_directories_that_lead_nowhere_else()
    {
        string[] names = ["..", ".", "../up", "/etc", "a/b", "a:b", "a\\\\b", "nul", "<script>alert(1)</script>", new('π', 200)];

        var directories = names.Select(DirectoryOf).ToList();

        Assert.Distinct(directories);
        Assert.All(directories, name => Assert.Matches(@"^\w[\w-]{0,39}-[0-9a-f]{8}$", name));
    }

    public void Dispose() => _directory.Dispose();

    private static string DirectoryOf(string name) => SweepFile.Parse($"{Sample.OnePoint}name = \"{name}\"").DirectoryName;

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private Sweep Read(byte[] bytes)
    {
        File.WriteAllBytes(_directory.PathOf("scan.conf"), bytes);
        return SweepFile.Read(_directory.PathOf("scan.conf"));
    }
}
