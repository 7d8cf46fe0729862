using System.CommandLine;
using System.CommandLine.Parsing;
using HardcoreSpins.Sweeps.Hocon;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>Finds a mistyped command or option. The parser would take it for a file, or blame the words after it.</summary>
internal static class Typos
{
    private const string Set = "--set";

    private static readonly string[] Settings = ["seed", "name", .. PointSettings.Keys, .. ModelKinds.Keys];

    /// <summary>What is wrong and what was probably meant; null if there is no such slip.</summary>
    public static string? In(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (command is RootCommand)
            return parsed.UnmatchedTokens is [var first, ..] ? InCommand(first, command) : null;

        var values = parsed.CommandResult.Children.OfType<OptionResult>().SelectMany(option => option.Tokens).ToList();
        var words = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Where(token => token.Type == TokenType.Argument && !values.Exists(value => ReferenceEquals(value, token)))
            .Select(token => token.Value).ToList();
        // A command that was understood may name a directory that begins with a dash, or has an equals sign.
        return words.Where(word => LooksLikeOption(word) && !Path.Exists(word))
            .Select(word => InOption(word.Split('=')[0], command, parsed.RootCommandResult.Command, parsed.Errors.Count > 0))
            .Concat(words.Skip(1).Where(word => !Path.Exists(word)).Select(word => InSetting(word, command)))
            .FirstOrDefault(slip => slip is not null);
    }

    private static string InCommand(string word, Command root)
    {
        if (LooksLikeOption(word) && Takers(word.Split('=')[0], root) is not "" and var takers)
            return $"{Misplaced(word)}: it is an option of {takers}";
        var commands = root.Subcommands.Select(command => command.Name).ToList();
        var meant = Spelling.Near(word, Names(root.Options).Concat(LooksLikeOption(word) ? [] : commands));
        if (File.Exists(word) || word.EndsWith(".conf", StringComparison.Ordinal))
            meant = $"run {word}";
        return $"unknown {(LooksLikeOption(word) ? "option" : "command")} {Place.Quote(word)}" + (meant is null
            ? $". The commands are {string.Join(", ", commands)}"
            : $"; did you mean 'hcspins {meant}'?");
    }

    private static string? InOption(string word, Command command, Command root, bool isRefused)
    {
        if (Names(command.Options).Contains(word))
            return Misplaced(word);
        var unknown = $"{command.Name} has no option {Place.Quote(word)}";
        if (Names(root.Options).Contains(word))
            return $"{unknown}; did you mean 'hcspins {word}'?";
        if (AsValue(word.TrimStart('-'), command) is { } longer)
            return $"{unknown}; did you mean '{longer}'?";
        if (Takers(word, root) is not "" and var takers)
            return $"{unknown}: it belongs to {takers}";
        var known = Names(command.Options.Concat(root.Options.Where(option => option.Recursive)));
        if (Spelling.Near(word, known) is { } meant)
            return $"{unknown}; did you mean '{meant}'?";
        // A command that takes any number of directories refuses no word by itself.
        return isRefused || command.Arguments.Any(argument => argument.Arity.MaximumNumberOfValues > 1) ? unknown : null;
    }

    /// <summary>For the name of a setting or a format, which was written as if it were an option.</summary>
    private static string? AsValue(string name, Command command) =>
        command.Arguments.Any(argument => argument.Name == "SWEEP.conf") && Settings.Contains(name)
            ? $"{Set} {name}=VALUE"
            : command.Options.Where(option => option.HelpName?.Split('|') is [_, _, ..] choices && choices.Contains(name))
                .Select(option => $"{option.Name} {name}").FirstOrDefault();

    private static string? InSetting(string word, Command command) =>
        Names(command.Options).Contains(Set) && word.Split('=') is [var key, _, ..]
        && (Settings.Contains(key) || key.StartsWith("fit.", StringComparison.Ordinal))
            ? $"a setting needs {Set} before it; did you mean {Place.Quote($"{Set} {word}")}?"
            : null;

    private static string Misplaced(string option) => $"{Place.Quote(option)} goes after its command";

    private static bool LooksLikeOption(string word) =>
        word.Length > 0 && Characters.IsDash(word[0]) && word.FirstOrDefault(c => !Characters.IsDash(c)) is var first
        && char.IsLetter(first);

    private static IEnumerable<string> Names(IEnumerable<Option> options) => options.Select(option => option.Name);

    private static string Takers(string option, Command root) => string.Join(
        ", ", root.Subcommands.Where(command => Names(command.Options).Contains(option)).Select(command => command.Name));
}
