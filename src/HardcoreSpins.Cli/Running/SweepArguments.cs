using System.CommandLine;

namespace HardcoreSpins.Cli;

/// <summary>A sweep file and its <c>--set</c> options, as <c>run</c>, <c>submit</c> and <c>apply</c> take them.</summary>
internal sealed class SweepArguments(string description)
{
    private readonly Argument<string> _file = new("SWEEP.conf") { Description = description };

    private readonly Option<string[]> _overrides = new("--set")
    {
        Description = "Replaces a setting of the file. May be repeated.",
        HelpName = "KEY=VALUE",
    };

    public void AddTo(Command command)
    {
        command.Add(_file);
        command.Add(_overrides);
    }

    public string FileOf(ParseResult parsed) => parsed.GetRequiredValue(_file);

    public string[] OverridesOf(ParseResult parsed) => parsed.GetValue(_overrides) ?? [];
}
