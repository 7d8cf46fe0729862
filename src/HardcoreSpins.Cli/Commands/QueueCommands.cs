using System.CommandLine;
using System.Text.Json;
using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>The commands that give a running process a sweep, or take one away.</summary>
internal static class QueueCommands
{
    private const int MaxPriority = 1_000_000;

    public static Command Submit()
    {
        var (sweepArguments, pool) = (new SweepArguments("The sweep file."), PoolOption());
        var priority = new Option<string>("--priority")
        {
            Description = "Higher goes first. [default: 0, or what the sweep has]",
            HelpName = "N",
        };
        var wait = new Option<bool>("--wait") { Description = "Returns when the sweep is complete on this node." };
        var command = new Command("submit", "Queues a sweep in a pool, or edits the one of that name.") { pool, priority, wait };
        sweepArguments.AddTo(command);
        command.SetAction(async (parsed, _) =>
        {
            int? rank = parsed.Scalar(priority) is { } given
                ? Numbers.Count(given, "the priority", -MaxPriority, MaxPriority)
                : null;
            var (sweep, directory) = (Read(sweepArguments, parsed), parsed.GetRequiredValue(pool));
            var exitCode = await Remote.OfPool(directory).AskAsync(RequestFor(sweep.Source, rank, isEdit: false));
            return exitCode == ExitCode.Complete && parsed.GetValue(wait) ? await AwaitEndAsync(directory, sweep.Name) : exitCode;
        });
        return command;
    }

    public static Command Cancel()
    {
        var (name, pool) = (new Argument<string>("NAME") { Description = "The sweep's name." }, PoolOption());
        var command = new Command("cancel", "Takes a sweep off a pool's queue, and keeps its data.") { name, pool };
        command.SetAction((parsed, _) =>
            Remote.OfPool(parsed.GetRequiredValue(pool)).AskAsync(new CancelRequest(parsed.GetRequiredValue(name))));
        return command;
    }

    public static Command Apply()
    {
        var (directory, sweepArguments) = (ControlCommands.DirectoryArgument(), new SweepArguments("The edited sweep file."));
        var command = new Command("apply", "Edits a running sweep on all its nodes.") { directory };
        sweepArguments.AddTo(command);
        command.SetAction((parsed, _) =>
        {
            var (sweep, remote) = (Read(sweepArguments, parsed), Remote.Of(parsed.GetRequiredValue(directory)));
            return remote.AskAsync(RequestFor(Named(sweep, remote), priority: null, isEdit: true));
        });
        return command;
    }

    private static Option<string> PoolOption() =>
        new("--pool") { Description = "The directory of this machine's 'serve'.", HelpName = "POOL", Required = true };

    private static Sweep Read(SweepArguments arguments, ParseResult parsed)
    {
        var sweep = SweepFile.Read(arguments.FileOf(parsed), arguments.OverridesOf(parsed));
        foreach (var warning in sweep.Warnings)
            Messages.Warning(warning);
        return sweep;
    }

    private static SweepRequest RequestFor(SweepSource source, int? priority, bool isEdit) =>
        new(source.FileName, source.Text, [.. source.Overrides], priority, isEdit);

    /// <summary>An edit that takes its name from its file, such as a copy of the first, keeps the run's name.</summary>
    private static SweepSource Named(Sweep sweep, Remote remote)
    {
        using var store = RunStore.Exists(remote.Directory) ? RunStore.OpenReadOnly(remote.Directory) : null;
        if (store?.Record?.Name is not { } name || name == sweep.Name)
            return sweep.Source;
        if (SweepFile.Parse(sweep.Source with { FileName = $"other {sweep.Name}.conf" }).Name != sweep.Name)
            return sweep.Source with { Overrides = [.. sweep.Source.Overrides, $"name={JsonSerializer.Serialize(name)}"] };
        return remote.Home == remote.Directory
            ? sweep.Source
            : throw new BadInputException(
                $"{sweep.Source.FileName} names the sweep '{sweep.Name}', but {remote.Directory} holds '{name}'");
    }

    private static async Task<int> AwaitEndAsync(string pool, string name)
    {
        using var signals = new StopSignals();
        for (; !signals.Token.IsCancellationRequested; await Task.WhenAny(Task.Delay(500, signals.Token)))
        {
            var status = PoolHome.ReadStatus(pool);
            switch (Array.Find(status.Sweeps, sweep => sweep.Name == name))
            {
                case { State: SweepState.Complete }:
                    Messages.Progress($"Complete. The tables, figures and report.html are in {PoolHome.DirectoryOf(pool, name)}");
                    return ExitCode.Complete;
                case { State: SweepState.Failed } failed:
                    throw new IOException($"{name} failed: {failed.Reason}");
                case { State: SweepState.Cancelled }:
                    throw new IOException($"{name} was cancelled");
                case var _ when !status.IsServed:
                    throw new OperationCanceledException($"the node in {pool} has stopped. {name} stays in the queue");
            }
        }
        throw new OperationCanceledException($"stopped waiting. {name} stays in the queue");
    }
}
