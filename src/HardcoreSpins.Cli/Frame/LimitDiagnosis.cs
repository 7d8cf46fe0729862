namespace HardcoreSpins.Cli;

/// <summary>Names the limit that a command ran into, where .NET's own message says something else.</summary>
internal static class LimitDiagnosis
{
    /// <summary>Advice for the user, or null if the failure has another cause.</summary>
    public static string? Behind(Exception? thrown) => thrown switch
    {
        null => null,
        OutOfMemoryException when AddressSpace.Limit is null =>
            "There was not enough memory, or no room for another thread: raise the limits on memory, processes (ulimit -u) "
            + "and open files (ulimit -n), or use fewer --workers.",
        OutOfMemoryException => $"The likely cause is {MemoryLimit}: raise it, or use fewer --workers.",
        _ when IsUnloadedLibrary(thrown) =>
            "A part of hcspins could not be loaded. If it is installed whole, the likely cause is "
            + $"{(AddressSpace.Limit is null ? "" : MemoryLimit + ", or ")}the limit on open files (ulimit -n).",
        _ => Behind(thrown.InnerException),
    };

    private static string MemoryLimit => $"the limit of {Units.Bytes(AddressSpace.Limit ?? 0)} on virtual memory (ulimit -v)";

    private static bool IsUnloadedLibrary(Exception thrown) =>
        thrown is FileLoadException or BadImageFormatException or DllNotFoundException
        || (thrown as FileNotFoundException)?.FileName?.Contains("Culture=", StringComparison.Ordinal) == true;
}
