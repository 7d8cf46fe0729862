namespace HardcoreSpins.Actors;

/// <summary>Something that a decider is told of.</summary>
internal interface IEvent;

/// <summary>Something that a decider wants done.</summary>
internal interface ICommand;

/// <summary>
/// An event and the time go in, and commands come out. A decider has no clock, socket, task, disk or actor, so the simulator
/// in the tests runs the very code that a node runs.
/// </summary>
internal abstract class Decider
{
    private readonly List<ICommand> _commands = [];

    /// <param name="now">Since any fixed moment. It never jumps with the wall clock.</param>
    public ICommand[] Decide(IEvent happened, TimeSpan now)
    {
        Handle(happened, now);
        ICommand[] commands = [.. _commands];
        _commands.Clear();
        return commands;
    }

    protected abstract void Handle(IEvent happened, TimeSpan now);

    protected void Do(ICommand command) => _commands.Add(command);
}

/// <summary>
/// Comes every <see cref="Timing.Tick"/>. Waiting times are counted in ticks and not by the clock. A node that gets no
/// processor time gets no ticks either, and so does not take its own delay for the silence of others.
/// </summary>
internal sealed record Tick : IEvent
{
    public static Tick Instance { get; } = new();
}

/// <summary>Sends a message to a member. It may be lost.</summary>
/// <param name="SweepHash">The edition of the sweep that the message is about, or 0.</param>
internal sealed record Send(string To, ulong SweepHash, IPeerMessage Message) : ICommand;

/// <summary>Tells the user.</summary>
/// <param name="MayRecur">Whether to hold it back if it was said lately.</param>
internal sealed record Say(Severity Severity, string Text, bool MayRecur = false) : ICommand;

/// <summary>Passes an event from the <see cref="Rejoiner"/> to the <see cref="NodeDecider"/>, or the other way.</summary>
internal sealed record Pass(IEvent Event) : ICommand;
