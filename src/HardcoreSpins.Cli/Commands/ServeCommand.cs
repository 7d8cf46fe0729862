using System.CommandLine;
using HardcoreSpins.Actors;
using HardcoreSpins.Reports.Dashboard;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

internal static class ServeCommand
{
    public static Command Create()
    {
        var peers = new Argument<string[]>("HOST:PORT")
        {
            Description = "Other nodes of the pool. One that answers is enough, and this node's own address does no harm.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var output = new Option<string>("--out")
        {
            Description = "The directory for this node's copy of the pool.",
            HelpName = "POOL",
            Required = true,
        };
        var command = new Command("serve", "Works on a pool's queue of sweeps, and waits when that is empty.") { peers, output };
        var workOptions = new WorkOptions(isStanding: true);
        var clusterArguments = new ClusterArguments();
        clusterArguments.AddTo(command);
        workOptions.AddTo(command);

        command.SetAction((parsed, _) =>
        {
            NodeAddress[] addresses = [.. (parsed.GetValue(peers) ?? []).Select(NodeAddress.Parse)];
            var cluster = clusterArguments.Read(parsed);
            if (cluster is null && addresses.Length > 0)
                throw new BadInputException("a pool of several machines needs --listen HOST:PORT and --key FILE");
            return ServeAsync(workOptions.Read(parsed), parsed.GetRequiredValue(output),
                cluster is null ? null : cluster with { Peers = addresses });
        });
        return command;
    }

    private static async Task<int> ServeAsync(WorkSettings work, string directory, ClusterOptions? cluster)
    {
        using var signals = new StopSignals();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(signals.Token);
        using var deadline = new Deadline(work.TimeLimit, stop);
        await using var dashboard = await work.ServeDashboardAsync();
        var log = new LogDisplay();
        DiskWatch.Attend(new Patience(log.Warn, stop.Token));

        var options = work.For(directory, log) with { Cluster = cluster, ReportsIn = RunFiles.ResultsIn };
        await using var pool = await Pool.ServeAsync(options, (store, status) =>
        {
            if (AttendedRun.WriteReport(store, status) is { } unwritten)
                log.Warn(unwritten.Message);
        }, stop.Token);
        dashboard?.Show(new PoolData(directory, () => pool.Status, pool.StatusOf, log.Warn));
        Messages.Progress($"Serving the pool in {directory} on {Units.Count(work.Workers, "worker")}. "
            + $"Queue a sweep with 'hcspins submit SWEEP.conf --pool {directory}'");
        var isComplete = await pool.Completion;
        await (dashboard?.LetPagesCatchUpAsync() ?? Task.CompletedTask);
        Messages.Progress(isComplete
            ? "Stopped, with nothing left in the queue."
            : "Stopped, with all work saved. Run the same command to go on.");
        return isComplete ? ExitCode.Complete : ExitCode.Stopped;
    }
}
