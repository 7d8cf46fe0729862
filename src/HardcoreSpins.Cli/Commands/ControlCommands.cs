using System.CommandLine;
using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Hocon;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>The commands that act on the process which uses a directory, or on its fellow nodes.</summary>
internal static class ControlCommands
{
    public static Argument<string> DirectoryArgument() =>
        new("DIR") { Description = "The directory of a run or a pool that is going." };

    public static Command Stop() => Create("stop", "Makes a process save its work and end.", _ => new(ControlKind.Stop));

    public static Command Pause()
    {
        var time = new Option<string>("--for")
        {
            Description = "Goes on by itself after this long, as in 8h. A restart does not end such a pause.",
            HelpName = "TIME",
        };
        var command = Create("pause", "Frees a process's cores until 'resume'. It stays a node, and goes on copying.",
            parsed => new(ControlKind.Pause, For: parsed.Scalar(time) is { } given ? TimeLimit.Read(given) : null));
        command.Add(time);
        return command;
    }

    public static Command Resume() => Create("resume", "Ends a pause.", _ => new(ControlKind.Resume));

    public static Command Workers()
    {
        var count = new Argument<string>("N") { Description = "How many chains to compute at a time." };
        var command = Create("workers", "Changes a process's number of workers.", parsed => new(ControlKind.Workers,
            Numbers.Count(
                new Scalar(new Place(count.Name, null), parsed.GetRequiredValue(count)), "workers", 0, RunOptions.MaxWorkers)));
        command.Add(count);
        return command;
    }

    public static Command Forget()
    {
        var directory = DirectoryArgument();
        var address = new Argument<string>("HOST:PORT") { Description = "A node that is gone for good." };
        var command = new Command("forget", "Makes all nodes stop dialling an address.") { directory, address };
        command.SetAction((parsed, _) =>
        {
            var request = new ForgetRequest(NodeAddress.Parse(parsed.GetRequiredValue(address)).ToString());
            return Remote.Of(parsed.GetRequiredValue(directory)).AskAsync(request);
        });
        return command;
    }

    private static Command Create(string name, string description, Func<ParseResult, Control> read)
    {
        var directory = DirectoryArgument();
        var all = new Option<bool>("--all") { Description = "Acts on every node that is up." };
        var node = new Option<string>("--node") { Description = "Acts on that node alone.", HelpName = "HOST:PORT" };
        var command = new Command(name, description) { directory, all, node };
        command.SetAction((parsed, _) =>
        {
            var target = parsed.GetValue(node) is { } address ? NodeAddress.Parse(address).ToString() : null;
            if (target is not null && parsed.GetValue(all))
                throw new BadInputException("give --all or --node, but not both");
            var request = new ControlRequest(read(parsed), parsed.GetValue(all), target);
            return Remote.Of(parsed.GetRequiredValue(directory)).AskAsync(request);
        });
        return command;
    }
}
