using System.CommandLine;
using System.CommandLine.Parsing;
using HardcoreSpins.Sweeps.Hocon;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>Finds a mistyped command or option. The parser would take it for a file, or blame the words after it.</summary>
internal static class Typos
{
    private const string SetOption = "--set";

    private static readonly string[] Settings = ["seed", "name", .. PointSettings.Keys, .. ModelKinds.Keys];

    /// <summary>What is wrong and what was probably meant; null if there is no such slip.</summary>
    public static string? In(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (command is RootCommand)
            return parsed.UnmatchedTokens is [var first, ..] ? InCommand(first, command) : null;

        // A command that was understood may name a directory that begins with a dash, or has an equals sign.
        var words = PlainWords(parsed);
        var badOptions = words
            .Where(word => LooksLikeOption(word) && !Path.Exists(word))
            .Select(word => InOption(WithoutValue(word), parsed));
        var bareSettings = words.Skip(1)
            .Where(word => !Path.Exists(word))
            .Select(word => InSetting(word, command));
        return badOptions.Concat(bareSettings).FirstOrDefault(slip => slip is not null);
    }

    /// <summary>The words before any "--" that the parser took neither for an option nor for an option's value.</summary>
    private static List<string> PlainWords(ParseResult parsed)
    {
        var optionValues = parsed.CommandResult.Children.OfType<OptionResult>().SelectMany(option => option.Tokens).ToList();
        return parsed.Tokens
            .TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Where(token => token.Type == TokenType.Argument && !optionValues.Exists(value => ReferenceEquals(value, token)))
            .Select(token => token.Value)
            .ToList();
    }

    /// <summary>For a word that stands where the command should.</summary>
    private static string InCommand(string word, Command root)
    {
        var isOption = LooksLikeOption(word);
        var owners = CommandsWithOption(WithoutValue(word), root);
        if (isOption && owners.Count > 0)
            return $"{Misplaced(word)}: it is an option of {string.Join(", ", owners)}";

        var commands = Listed(root).Select(command => command.Name).ToList();
        var candidates = isOption ? Names(root.Options) : Names(root.Options).Concat(commands);
        var isSweepFile = File.Exists(word) || word.EndsWith(".conf", StringComparison.Ordinal);
        var meant = isSweepFile ? $"run {word}" : Spelling.Near(word, candidates);

        var unknown = $"unknown {(isOption ? "option" : "command")} {Place.Quote(word)}";
        return meant is null
            ? $"{unknown}. The commands are {string.Join(", ", commands)}"
            : $"{unknown}; did you mean 'hcspins {meant}'?";
    }

    /// <summary>For a word that looks like an option, and that the parser did not take for one.</summary>
    private static string? InOption(string word, ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var root = parsed.RootCommandResult.Command;
        if (Names(command.Options).Contains(word))
            return Misplaced(word);

        var unknown = $"{command.Name} has no option {Place.Quote(word)}";
        if (Names(root.Options).Contains(word))
            return $"{unknown}; did you mean 'hcspins {word}'?";
        if (AsValueOfOption(word.TrimStart('-'), command) is { } optionWithValue)
            return $"{unknown}; did you mean '{optionWithValue}'?";

        var owners = CommandsWithOption(word, root);
        if (owners.Count > 0)
            return $"{unknown}: it belongs to {string.Join(", ", owners)}";

        var known = Names(command.Options.Concat(root.Options.Where(option => option.Recursive)));
        if (Spelling.Near(word, known) is { } meant)
            return $"{unknown}; did you mean '{meant}'?";

        // A command that takes any number of directories refuses no word by itself.
        var takesAnyWord = command.Arguments.Any(argument => argument.Arity.MaximumNumberOfValues > 1);
        return parsed.Errors.Count > 0 || takesAnyWord ? unknown : null;
    }

    /// <summary>For the name of a setting or a format, which was written as if it were an option.</summary>
    private static string? AsValueOfOption(string name, Command command)
    {
        var takesSweep = command.Arguments.Any(argument => argument.Name == "SWEEP.conf");
        if (takesSweep && Settings.Contains(name))
            return $"{SetOption} {name}=VALUE";
        foreach (var option in command.Options)
        {
            // The help lists an option's choices as one|two|three.
            var choices = option.HelpName?.Split('|') ?? [];
            if (choices.Length > 1 && choices.Contains(name))
                return $"{option.Name} {name}";
        }
        return null;
    }

    /// <summary>For KEY=VALUE without its option.</summary>
    private static string? InSetting(string word, Command command)
    {
        if (!Names(command.Options).Contains(SetOption) || !word.Contains('='))
            return null;
        var key = WithoutValue(word);
        var isSetting = Settings.Contains(key) || key.StartsWith("fit.", StringComparison.Ordinal);
        return isSetting ? $"a setting needs {SetOption} before it; did you mean {Place.Quote($"{SetOption} {word}")}?" : null;
    }

    private static string Misplaced(string option) => $"{Place.Quote(option)} goes after its command";

    private static string WithoutValue(string word) => word.Split('=')[0];

    /// <summary>Dashes and then a letter. A negative number is no option.</summary>
    private static bool LooksLikeOption(string word)
    {
        var dashes = word.TakeWhile(Characters.IsDash).Count();
        return dashes > 0 && dashes < word.Length && char.IsLetter(word[dashes]);
    }

    private static IEnumerable<string> Names(IEnumerable<Option> options) => options.Select(option => option.Name);

    private static List<string> CommandsWithOption(string option, Command root) =>
        [.. Listed(root).Where(command => Names(command.Options).Contains(option)).Select(command => command.Name)];

    private static IEnumerable<Command> Listed(Command root) => root.Subcommands.Where(command => !command.Hidden);
}
