using System.CommandLine;
using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

internal static class JoinCommand
{
    private static readonly TimeSpan DefaultWait = TimeSpan.FromMinutes(5);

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
        var wait = new Option<string>("--wait")
        {
            Description = "How long a node with an empty directory waits for another to answer. [default: 5m]",
            HelpName = "TIME",
        };
        var command = new Command("join", "Works on a cluster's sweep until it is complete.") { peers, output, wait };
        var workOptions = new WorkOptions();
        var clusterArguments = new ClusterArguments();
        clusterArguments.AddTo(command);
        workOptions.AddTo(command);

        command.SetAction((parsed, _) =>
        {
            NodeAddress[] addresses = [.. parsed.GetRequiredValue(peers).Select(NodeAddress.Parse)];
            var cluster = clusterArguments.Read(parsed)
                ?? throw new BadInputException("join needs --listen HOST:PORT and --key FILE");
            var patience = parsed.Scalar(wait) is { } given ? TimeLimit.Read(given) : DefaultWait;
            var work = workOptions.Read(parsed);
            var directory = parsed.GetRequiredValue(output);
            OutputDirectory.CheckForRun(directory);
            return AttendedRun.RunAsync(work, directory, Join);

            Task<SweepRun> Join(RunOptions options, CancellationToken stop) =>
                SweepRun.JoinAsync(options with { Cluster = cluster with { Peers = addresses }, Wait = patience }, stop);
        });
        return command;
    }
}
