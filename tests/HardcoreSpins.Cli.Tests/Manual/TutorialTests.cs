using System.Text.RegularExpressions;

namespace HardcoreSpins.Cli.Tests;

/// <summary>
/// Follows docs/tutorial.md as a reader does. Its sh blocks are commands, its text blocks are lines that the commands before them
/// print, and any other block is a file, which its first line names.
/// </summary>
public sealed partial class TutorialTests : IDisposable
{
    private const string EndOfCommands = "== the tutorial shows this output ==";

    private readonly TemporaryDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Fact]
    public async Task The_commands_print_what_the_tutorial_shows()
    {
        var blocks = Block().Matches(File.ReadAllText(Repository.PathOf("docs", "tutorial.md")))
            .Select(block => (Language: block.Groups["language"].Value, Text: block.Groups["text"].Value)).ToList();

        // A script starts hcspins too, so both programs must be real commands on the path.
        var script = $"""
            set -e
            mkdir bin
            printf '#!/bin/sh\nexec "%s" "%s" "$@"\n' "$1" "$2" > bin/hcspins
            printf '#!/bin/sh\nexec "%s" "$@"\n' "$(command -v "{Python.Require()}")" > bin/python3
            chmod +x bin/*
            PATH=$PWD/bin:$PATH
            unset HCSPINS
            export PYTHONPATH='{Repository.PathOf("src", "python")}'
            {string.Concat(blocks.Select(block => Commands(block.Language, block.Text)))}
            """;
        using var reader = Hcspins.Start([], environment: null, _directory.Root, script);
        var printed = (await reader.ExitAsync()).Expect(0).Output.Split(EndOfCommands);

        string[] shown = [.. blocks.Where(block => block.Language == "text").Select(block => block.Text)];
        Assert.Equal(shown.Length + 1, printed.Length);
        Assert.Contains(shown, text => text.Contains("Δc = ", StringComparison.Ordinal));
        foreach (var (index, text) in shown.Index())
            Assert.All(Lines(text), line => Assert.Contains(line, printed[..(index + 1)].SelectMany(Lines)));
        Assert.StartsWith("%PDF", File.ReadAllText(_directory.PathOf("spins", "runs", "scan", "figures", "crossings.pdf")));
    }

    private static string Commands(string language, string text) => language switch
    {
        "sh" => text,
        "text" => $"echo '{EndOfCommands}'\n",
        _ => $"cat > '{Lines(text)[0].TrimStart('#', ' ')}' << 'END_OF_FILE'\n{text}END_OF_FILE\n",
    };

    private static string[] Lines(string text) => text.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex("^```(?<language>[a-z]+)\n(?<text>.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Block();
}
