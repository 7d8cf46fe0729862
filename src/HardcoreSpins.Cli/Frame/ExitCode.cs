namespace HardcoreSpins.Cli;

internal static class ExitCode
{
    public const int Complete = 0;
    public const int Failure = 1;
    public const int BadInput = 2;

    /// <summary>Stopped by a time limit or a signal, and ready to resume.</summary>
    public const int Stopped = 3;
}
