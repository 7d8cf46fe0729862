using System.CommandLine;
using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Cli;

internal static class Options
{
    /// <summary>
    /// An option's text as a value of a sweep file, so that both are read by the same rules; null if it was not given.
    /// </summary>
    public static Scalar? Scalar(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? new Scalar(new Place(option.Name, null), text) : null;
}
