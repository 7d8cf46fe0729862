using System.Runtime.InteropServices;

namespace HardcoreSpins.Actors;

/// <summary>A thread's priority, on the scale of <c>nice</c>.</summary>
internal static class Niceness
{
    public const int Lowest = 19;

    // The class below it, "background", would leave the fast cores of an Apple processor idle.
    private const int MacUtilityClass = 0x11;
    private const int MacLowestInClass = -15;

    /// <summary>The calling thread's, on Linux, where each thread has its own.</summary>
    public static int OfThisThread => GetPriority(0, 0);

    /// <summary>Never raises it, as root could in a program that was started with <c>nice</c>.</summary>
    public static void LowerThisThread(int nice)
    {
        if (OperatingSystem.IsLinux())
            _ = SetPriority(0, 0, Math.Max(nice, OfThisThread));
        else if (OperatingSystem.IsMacOS())
            _ = SetServiceClass(MacUtilityClass, MacLowestInClass * nice / Lowest);
        else
            Thread.CurrentThread.Priority = nice < 10 ? ThreadPriority.BelowNormal : ThreadPriority.Lowest;
    }

    [DllImport("libc", EntryPoint = "getpriority")]
    private static extern int GetPriority(int kind, int who);

    [DllImport("libc", EntryPoint = "setpriority")]
    private static extern int SetPriority(int kind, int who, int nice);

    [DllImport("libc", EntryPoint = "pthread_set_qos_class_self_np")]
    private static extern int SetServiceClass(int serviceClass, int relativePriority);
}
