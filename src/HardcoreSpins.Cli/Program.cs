using System.CommandLine;
using System.Runtime;
using HardcoreSpins.Cli;

// No collecting in the background. Turning that off in the project would also let the young generations grow to 128 MB.
GCSettings.LatencyMode = GCLatencyMode.Batch;
AddressSpace.Fit();
CarriedSqlite.Offer();
return await CommandRunner.RunAsync(args, new RootCommand("Monte Carlo sweeps and transfer matrices of hard-core spins.")
{
    RunCommand.Create(),
    JoinCommand.Create(),
    ServeCommand.Create(),
    QueueCommands.Submit(),
    QueueCommands.Cancel(),
    QueueCommands.Remove(),
    QueueCommands.Priority(),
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
    SampleCommand.Create(),
    TransferCommand.Create(),
    DescribeCommand.Create(),
    QueryCommand.Create(),
});
