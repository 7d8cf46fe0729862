namespace HardcoreSpins.Sweeps;

/// <summary>A file, option or directory that the user must change. The message names the place and the cause.</summary>
public sealed class BadInputException(string message, Exception? cause = null) : Exception(message, cause);
