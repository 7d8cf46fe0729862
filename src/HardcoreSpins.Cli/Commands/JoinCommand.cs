using System.CommandLine;
using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

internal static class JoinCommand
{
    public static Command Create()
    {
        var peers = new Argument<string[]>("HOST:PORT")
        {
            Description = "Nodes of the cluster. One that answers is enough.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = new Option<string>("--out")
        {
            Description = "The directory for this node's copy of the run.",
            HelpName = "DIR",
            Required = true,
        };
        var command = new Command("join", "Works on a cluster's sweep until it is complete.") { peers, output };
        var (workOptions, clusterArguments) = (new WorkOptions(), new ClusterArguments());
        clusterArguments.AddTo(command);
        workOptions.AddTo(command);

        command.SetAction((parsed, _) =>
        {
            NodeAddress[] addresses = [.. parsed.GetRequiredValue(peers).Select(NodeAddress.Parse)];
            var cluster = clusterArguments.Read(parsed)
                ?? throw new BadInputException("join needs --listen HOST:PORT and --key FILE");
            return AttendedRun.RunAsync(
                workOptions.Read(parsed), parsed.GetRequiredValue(output),
                (options, stop) => SweepRun.JoinAsync(options with { Cluster = cluster with { Peers = addresses } }, stop));
        });
        return command;
    }
}
