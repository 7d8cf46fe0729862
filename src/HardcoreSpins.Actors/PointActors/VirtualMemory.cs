using System.Runtime.InteropServices;

namespace HardcoreSpins.Actors;

/// <summary>The limit on virtual memory, <c>ulimit -v</c>, and how many workers it has room for.</summary>
internal static class VirtualMemory
{
    /// <summary>The size of a thread's stack under a limit. The command line sets it when it starts.</summary>
    public const int StackBytes = 2 << 20;

    // RLIMIT_AS on Linux.
    private const int AddressSpaceResource = 9;

    // The workers' stacks may take a fifth of the limit. The heap and .NET itself need the rest.
    private const int LimitPerStackBudget = 5;

    /// <summary>In bytes, or null if there is none.</summary>
    public static long? Limit { get; } = ReadLimit();

    /// <summary>With more workers, a lack of room could end the process without a word.</summary>
    /// <param name="nice">Above 0, each worker has a second thread, in the <see cref="LowPriorityRunner"/>.</param>
    public static int MostWorkers(int nice)
    {
        if (Limit is not { } limit)
            return int.MaxValue;
        var threadsPerWorker = nice > 0 ? 2 : 1;
        var workers = limit / LimitPerStackBudget / StackBytes / threadsPerWorker;
        return (int)Math.Clamp(workers, 1, int.MaxValue);
    }

    private static long? ReadLimit()
    {
        if (!OperatingSystem.IsLinux() || GetLimits(AddressSpaceResource, out var limits) != 0)
            return null;
        // "Unlimited" has all bits set, and so reads as -1.
        return limits.Soft > 0 ? limits.Soft : null;
    }

    [DllImport("libc", EntryPoint = "getrlimit")]
    private static extern int GetLimits(int resource, out Limits limits);

    private readonly record struct Limits(long Soft, long Hard);
}
