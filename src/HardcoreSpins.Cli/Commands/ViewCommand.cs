using System.CommandLine;
using System.Net;
using HardcoreSpins.Actors;
using HardcoreSpins.Reports.Dashboard;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

internal static class ViewCommand
{
    public static Command Create()
    {
        var directory = new Argument<string>("DIR") { Description = RunDirectory.Help };
        var port = new Option<string>("--port")
        {
            Description = "The port on 127.0.0.1. [default: any free one]",
            HelpName = "P",
        };
        var command =
            new Command("view", "Serves the dashboard of a stored run or pool, without simulating.") { directory, port };
        command.SetAction(async (parsed, _) =>
        {
            var number = parsed.Scalar(port) is { } given ? Numbers.Count(given, "the port", 0, IPEndPoint.MaxPort) : 0;
            var path = RunDirectory.Find(parsed.GetRequiredValue(directory));
            var run = PoolDirectory.IsPool(path) ? null : new StoredRun(path, Messages.Warning, TimeProvider.System);

            using var signals = new StopSignals();
            await using var server = await DashboardServer.StartAsync(DashboardAddress.Loopback(number, port.Name));
            if (run is null)
                server.Show(new PoolData(path, () => PoolDirectory.ReadStatus(path), live: _ => null, Messages.Warning));
            else
                server.Show(run);
            Messages.Progress($"Dashboard: {server.Url}");
            Messages.Progress(
                $"Showing {path}, {(run is null ? "a pool" : $"with {StatusText.Bins(run.Status)}")}. Ctrl-C ends this.");
            await Task.Delay(Timeout.Infinite, signals.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return ExitCode.Complete;
        });
        return command;
    }
}
