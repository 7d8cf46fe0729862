using System.Runtime.InteropServices;
using System.Text;
using HardcoreSpins.Actors;

namespace HardcoreSpins.Cli;

/// <summary>
/// Fits the process into <c>ulimit -v</c>, which also counts memory that is only reserved. Left alone, .NET reserves two thirds
/// of the limit at the start, and then each thread takes 64 MB for its own allocator and 8 MB for its stack.
/// </summary>
internal static class AddressSpace
{
    // Set in the second start, so that there is no third.
    private const string FittedVariable = "HCSPINS_ADDRESS_SPACE";

    /// <summary>
    /// Under a limit, starts the program again in the same process, with settings that are read only at the start.
    /// </summary>
    public static void Fit()
    {
        if (VirtualMemory.Limit is not { } limit || Environment.GetEnvironmentVariable(FittedVariable) is not null)
            return;
        // The heap gets two fifths. Its limit also tells the supervisor how many lattices fit.
        var heapBytes = Math.Min(limit / 5 * 2, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        SetUnlessGiven(FittedVariable, "fitted");
        SetUnlessGiven("MALLOC_ARENA_MAX", "1");
        SetUnlessGiven("DOTNET_Thread_DefaultStackSize", $"{VirtualMemory.StackBytes:x}");
        SetUnlessGiven("DOTNET_GCHeapHardLimit", $"{heapBytes:x}");
        StartAgain();
    }

    /// <summary>Refuses at the start what the workers' threads would find out only with their first chains.</summary>
    /// <exception cref="InsufficientMemoryException">The limit has no room for their stacks.</exception>
    public static void RequireRoomFor(int workers, int nice)
    {
        var mostWorkers = VirtualMemory.MostWorkers(nice);
        if (workers > mostWorkers)
            throw new InsufficientMemoryException($"there is no room for {workers} workers, but only for {mostWorkers}");
    }

    /// <summary>Returns only if it fails, and then the program goes on as it is.</summary>
    private static void StartAgain()
    {
        // The arguments as bytes, each ended by a zero: they need not be UTF-8.
        var commandLine = File.ReadAllBytes("/proc/self/cmdline");
        if (commandLine is not [.., 0])
            return;
        var nativeCopy = Marshal.AllocHGlobal(commandLine.Length);
        Marshal.Copy(commandLine, 0, nativeCopy, commandLine.Length);

        var arguments = new List<nint>();
        for (var index = 0; index < commandLine.Length; index++)
        {
            if (index == 0 || commandLine[index - 1] == 0)
                arguments.Add(nativeCopy + index);
        }
        // C ends the list with a null pointer.
        arguments.Add(0);
        _ = Execute(ToCString(Environment.ProcessPath ?? "/proc/self/exe"), [.. arguments]);
    }

    // .NET's own Environment.SetEnvironmentVariable would not reach the next start.
    private static void SetUnlessGiven(string name, string value) =>
        _ = SetVariable(ToCString(name), ToCString(value), overwrite: 0);

    private static byte[] ToCString(string text) => Encoding.UTF8.GetBytes(text + '\0');

    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetVariable(byte[] name, byte[] value, int overwrite);

    [DllImport("libc", EntryPoint = "execv")]
    private static extern int Execute(byte[] program, nint[] arguments);
}
