using System.CommandLine;
using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Hocon;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>The commands that give a running process a sweep, or change its queue.</summary>
internal static class QueueCommands
{
    private const int MaxPriority = 1_000_000;

    public static Command Submit()
    {
        var sweepArguments = new SweepArguments("The sweep file.");
        var pool = PoolOption();
        var force = ForceOption();
        var priority = new Option<string>("--priority")
        {
            Description = "Higher goes first. [default: 0, or what the sweep has]",
            HelpName = "N",
        };
        var wait = new Option<bool>("--wait") { Description = "Returns when the sweep is complete on this node." };
        var command =
            new Command("submit", "Queues a sweep in a pool, or edits the one of that name.") { pool, priority, wait, force };
        sweepArguments.AddTo(command);
        command.SetAction(async (parsed, _) =>
        {
            int? rank = parsed.Scalar(priority) is { } given ? ReadPriority(given) : null;
            var sweep = Read(sweepArguments, parsed);
            var directory = parsed.GetRequiredValue(pool);
            var request = SweepRequest.Of(sweep.Source) with { Priority = rank, IsForced = parsed.GetValue(force) };
            var exitCode = await Remote.OfPool(directory).AskAsync(request);
            if (exitCode == ExitCode.Complete && parsed.GetValue(wait))
                await new SweepWait(directory, QueuedName.Find(directory, sweep.Name), sweep).UntilCompleteAsync();
            return exitCode;
        });
        return command;
    }

    public static Command Cancel() =>
        AboutSweep("cancel", "Takes a sweep off a pool's queue, and keeps its data.", (_, name) => new CancelRequest(name));

    public static Command Remove() => AboutSweep(
        "remove", "Forgets a pool's finished, failed or cancelled sweep, and deletes its data on every node.",
        (_, name) => new RemoveRequest(name));

    public static Command Priority()
    {
        var priority = new Argument<string>("N") { Description = "Higher goes first. A sweep is submitted with 0." };
        var command = AboutSweep("priority", "Changes the priority of a pool's sweep.", (parsed, name) =>
        {
            var given = new Scalar(new Place(priority.Name, null), parsed.GetRequiredValue(priority));
            return new PriorityRequest(name, ReadPriority(given));
        });
        command.Add(priority);
        return command;
    }

    public static Command Apply()
    {
        var directory = ControlCommands.DirectoryArgument();
        var sweepArguments = new SweepArguments("The edited sweep file.");
        var force = ForceOption();
        var command = new Command("apply", "Edits a running sweep on all its nodes.") { directory, force };
        sweepArguments.AddTo(command);
        command.SetAction((parsed, _) =>
        {
            var sweep = Read(sweepArguments, parsed);
            var remote = Remote.Of(parsed.GetRequiredValue(directory));
            var request = SweepRequest.Of(Named(sweep, remote));
            return remote.AskAsync(request with { IsEdit = true, IsForced = parsed.GetValue(force) });
        });
        return command;
    }

    /// <param name="request">Is given the sweep's name as the queue spells it.</param>
    private static Command AboutSweep(string name, string description, Func<ParseResult, string, IUserRequest> request)
    {
        var sweep = new Argument<string>("NAME") { Description = QueuedName.Help };
        var pool = PoolOption();
        var command = new Command(name, description) { sweep, pool };
        command.SetAction((parsed, _) =>
        {
            var remote = Remote.OfPool(parsed.GetRequiredValue(pool));
            return remote.AskAsync(request(parsed, QueuedName.Find(remote.Directory, parsed.GetRequiredValue(sweep))));
        });
        return command;
    }

    private static Option<string> PoolOption() =>
        new("--pool") { Description = "The directory of this machine's 'serve'.", HelpName = "POOL", Required = true };

    private static Option<bool> ForceOption() =>
        new("--force") { Description = "Replaces a pool's sweep of this name, even if the two have no point in common." };

    private static int ReadPriority(Scalar given) => Numbers.Count(given, "the priority", -MaxPriority, MaxPriority);

    private static Sweep Read(SweepArguments arguments, ParseResult parsed)
    {
        var sweep = SweepFile.Read(arguments.FileOf(parsed), arguments.OverridesOf(parsed));
        foreach (var warning in sweep.Warnings)
            Messages.Warning(warning);
        return sweep;
    }

    /// <summary>An edit that takes its name from its file, such as a copy of the first, keeps the run's name.</summary>
    private static SweepSource Named(Sweep sweep, Remote remote)
    {
        using var store = RunStore.Exists(remote.Directory) ? RunStore.OpenReadOnly(remote.Directory) : null;
        if (store?.Record?.Name is not { } name || name == sweep.Name)
            return sweep.Source;
        var isNamedAfterItsFile = SweepFile.Parse(sweep.Source with { FileName = $"other {sweep.Name}.conf" }).Name != sweep.Name;
        if (isNamedAfterItsFile || SweepNames.FindAmong([name], sweep.Name) is not null)
            return SubmissionCheck.Renamed(sweep.Source, name);
        // A plain run may change its name. In a pool, the name would choose another sweep than the directory does.
        return remote.Home == remote.Directory
            ? sweep.Source
            : throw new BadInputException(
                $"{sweep.Source.FileName} names the sweep '{sweep.Name}', but {remote.Directory} holds '{name}'");
    }
}
