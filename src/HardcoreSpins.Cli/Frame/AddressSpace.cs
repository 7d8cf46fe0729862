using System.Runtime.InteropServices;
using System.Text;

namespace HardcoreSpins.Cli;

/// <summary>
/// Lives within <c>ulimit -v</c>, which counts what is only reserved. .NET reserves two thirds of it at the start, and then
/// each thread takes 64 MB for its own allocator and 8 MB for its stack.
/// </summary>
internal static class AddressSpace
{
    private const int Resource = 9, StackBytes = 2 << 20;
    private const string Marker = "HCSPINS_ADDRESS_SPACE";

    /// <summary>In bytes, or null if there is none.</summary>
    public static long? Limit { get; } =
        OperatingSystem.IsLinux() && new long[2] is var limits && GetLimit(Resource, limits) == 0 && limits[0] > 0
            ? limits[0]
            : null;

    /// <summary>
    /// Under a limit, starts the program again in the same process, with settings that are read only at the start.
    /// </summary>
    public static void Fit()
    {
        if (Limit is not { } limit || Environment.GetEnvironmentVariable(Marker) is not null)
            return;
        Default(Marker, "fitted");
        Default("MALLOC_ARENA_MAX", "1");
        Default("DOTNET_Thread_DefaultStackSize", $"{StackBytes:x}");
        // This also tells the scheduler how many lattices fit.
        Default("DOTNET_GCHeapHardLimit", $"{Math.Min(limit / 5 * 2, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes):x}");

        // The arguments as bytes, each ended by a zero: they need not be UTF-8.
        var line = File.ReadAllBytes("/proc/self/cmdline");
        var copy = Marshal.AllocHGlobal(line.Length);
        Marshal.Copy(line, 0, copy, line.Length);
        var starts = Enumerable.Range(0, line.Length).Where(index => index == 0 || line[index - 1] == 0);
        // It returns only if it fails, and then the program goes on as it is.
        _ = Execute(Terminated(Environment.ProcessPath ?? "/proc/self/exe"), [.. starts.Select(index => copy + index), 0]);
    }

    /// <summary>
    /// A worker gets its thread with its first chain. By then a lack of room could end the process without a word.
    /// </summary>
    /// <exception cref="InsufficientMemoryException">Their stacks would take over a fifth of the limit.</exception>
    public static int RequireRoomFor(int workers) => (long)workers * StackBytes > Limit / 5
        ? throw new InsufficientMemoryException(FormattableString.Invariant($"there is no room for {workers} workers"))
        : workers;

    private static void Default(string name, string value) => _ = SetVariable(Terminated(name), Terminated(value), overwrite: 0);

    private static byte[] Terminated(string text) => Encoding.UTF8.GetBytes(text + '\0');

    [DllImport("libc", EntryPoint = "getrlimit")]
    private static extern int GetLimit(int resource, [Out] long[] limits);

    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetVariable(byte[] name, byte[] value, int overwrite);

    [DllImport("libc", EntryPoint = "execv")]
    private static extern int Execute(byte[] program, nint[] arguments);
}
