using System.CommandLine;
using HardcoreSpins.Cli;

AddressSpace.Fit();
CarriedSqlite.Offer();
return await CommandRunner.RunAsync(args, new RootCommand("Monte Carlo sweeps of hard-core XY and clock spins.")
{
    RunCommand.Create(),
    JoinCommand.Create(),
    KeyCommand.Create(),
    StatusCommand.Create(),
    ViewCommand.Create(),
    MergeCommand.Create(),
    VerifyCommand.Create(),
    BackupCommand.Create(),
    ReportCommand.Create(),
    ExportCommand.Create(),
    TransferCommand.Create(),
    DescribeCommand.Create(),
});
