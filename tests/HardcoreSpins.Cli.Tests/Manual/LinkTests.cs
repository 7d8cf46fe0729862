using System.Text.RegularExpressions;

namespace HardcoreSpins.Cli.Tests;

public sealed partial class LinkTests
{
    private static readonly string Readme = Repository.PathOf("README.md");
    private static readonly string[] Pages = Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories);

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        var broken =
            from page in Pages.Append(Readme)
            from link in LinksOf(page)
            where !Path.Exists(link.File) || (link.Anchor != "" && !AnchorsOf(link.File).Contains(link.Anchor))
            select $"{Path.GetFileName(page)} to {Path.GetRelativePath(Repository.Root, link.File)}#{link.Anchor}";

        Assert.True(!broken.Any(), string.Join('\n', broken));
    }

    [Fact]
    public void The_readme_links_to_every_page() => Assert.Empty(Pages.Except(LinksOf(Readme).Select(link => link.File)));

    private static IEnumerable<(string File, string Anchor)> LinksOf(string page) =>
        from link in Link().Matches(Prose(page))
        let file = link.Groups["file"].Value
        select (file == "" ? page : Path.GetFullPath(file, Path.GetDirectoryName(page)), link.Groups["anchor"].Value);

    // As GitHub makes them.
    private static IEnumerable<string> AnchorsOf(string page) => Prose(page).Split('\n').Where(line => line.StartsWith('#'))
        .Select(heading => Punctuation().Replace(heading.TrimStart('#', ' '), "").Replace(' ', '-').ToLowerInvariant());

    private static string Prose(string page) => Code().Replace(File.ReadAllText(page), "");

    [GeneratedRegex(@"\]\((?<file>[^:#)]*)(#(?<anchor>[^)]*))?\)")]
    private static partial Regex Link();

    [GeneratedRegex("^```.*?^```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Code();

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex Punctuation();
}
