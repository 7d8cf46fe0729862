using System.CommandLine;
using HardcoreSpins.Cli;

return await CommandRunner.RunAsync(args, new RootCommand("Monte Carlo sweeps of hard-core XY and clock spins.")
{
    RunCommand.Create(),
    StatusCommand.Create(),
    ReportCommand.Create(),
    ExportCommand.Create(),
    TransferCommand.Create(),
    DescribeCommand.Create(),
});
