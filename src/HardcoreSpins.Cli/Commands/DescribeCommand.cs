using System.CommandLine;

namespace HardcoreSpins.Cli;

internal static class DescribeCommand
{
    public static Command Create()
    {
        var n = new Option<int>("--N") { Description = "The number of clock states.", Required = true };
        var pPrime = new Option<int>("--p-prime") { Description = "The states that a neighbour leaves open.", Required = true };
        var command = new Command("describe", "Shows a model's parameters.") { n, pPrime };
        command.SetAction(parsed =>
        {
            Console.WriteLine(Model.Clock(parsed.GetValue(n), parsed.GetValue(pPrime)));
            return ExitCode.Complete;
        });
        return command;
    }
}
