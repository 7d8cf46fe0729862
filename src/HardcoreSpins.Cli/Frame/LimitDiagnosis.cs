using HardcoreSpins.Actors;

namespace HardcoreSpins.Cli;

/// <summary>Names the limit of the system that a command ran into, where .NET's own message says something else.</summary>
internal static class LimitDiagnosis
{
    /// <summary>Advice for the user, or null if the failure has another cause.</summary>
    public static string? Behind(Exception? thrown)
    {
        if (thrown is null)
            return null;
        if (thrown is OutOfMemoryException)
            return AdviceOnMemory();
        if (IsUnloadedLibrary(thrown))
            return AdviceOnLibrary(thrown.Message);
        return Behind(thrown.InnerException);
    }

    private static string AdviceOnMemory() => VirtualMemory.Limit is { } limit
        ? $"The likely cause is {Describe(limit)}: raise it, or use fewer --workers."
        : "There was not enough memory, or no room for another thread: raise the limits on memory, processes (ulimit -u) "
            + "and open files (ulimit -n), or use fewer --workers.";

    private static string AdviceOnLibrary(string refusal)
    {
        // As in "version `GLIBC_2.28' not found".
        if (refusal.Contains("GLIBC_", StringComparison.Ordinal))
            return "This system's C library is too old: hcspins needs glibc 2.28 or later. 'ldd --version' shows yours.";
        var memoryLimit = VirtualMemory.Limit is { } limit ? $"{Describe(limit)}, or " : "";
        return "A part of hcspins could not be loaded. If it is installed whole, the likely cause is "
            + $"{memoryLimit}the limit on open files (ulimit -n).";
    }

    private static string Describe(long limit) => $"the limit of {Units.Bytes(limit)} on virtual memory (ulimit -v)";

    private static bool IsUnloadedLibrary(Exception thrown) => thrown switch
    {
        FileLoadException or BadImageFormatException or DllNotFoundException => true,
        // In place of a file's name, a missing assembly has its full name, which includes a culture.
        FileNotFoundException { FileName: { } name } => name.Contains("Culture=", StringComparison.Ordinal),
        _ => false,
    };
}
