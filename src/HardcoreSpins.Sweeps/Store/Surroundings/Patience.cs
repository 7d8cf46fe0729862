namespace HardcoreSpins.Sweeps;

/// <summary>Who hears that a store is waiting for another program, and who can end the wait.</summary>
internal sealed record Patience(Action<string> Tell, CancellationToken Stop = default)
{
    /// <summary>For stores that are opened without one. It is silent until the command line replaces it.</summary>
    public static Patience Default { get; set; } = new(_ => { });
}
