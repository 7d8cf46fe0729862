using System.CommandLine;
using System.CommandLine.Invocation;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>Answers <c>--version</c>. The parser's own answer is an attribute, which does not follow the commits.</summary>
internal sealed class VersionAction : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        Console.WriteLine(Product.Version);
        return ExitCode.Complete;
    }
}
