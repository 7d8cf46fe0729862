using System.CommandLine;
using HardcoreSpins.Cli;

AddressSpace.Fit();
CarriedSqlite.Offer();
return await CommandRunner.RunAsync(args, new RootCommand("Monte Carlo sweeps and transfer matrices of hard-core spins.")
{
    RunCommand.Create(),
    JoinCommand.Create(),
    ServeCommand.Create(),
    QueueCommands.Submit(),
    QueueCommands.Cancel(),
    QueueCommands.Apply(),
    ControlCommands.Stop(),
    ControlCommands.Pause(),
    ControlCommands.Resume(),
    ControlCommands.Workers(),
    ControlCommands.Forget(),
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
