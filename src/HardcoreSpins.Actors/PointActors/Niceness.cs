using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace HardcoreSpins.Actors;

/// <summary>A thread's priority, on the scale of <c>nice</c>.</summary>
internal static class Niceness
{
    public const int Lowest = 19;

    // .NET has two priorities below the normal one. This is where the second begins.
    private const int FirstOfLowestThreadPriority = 10;

    // PRIO_PROCESS and 0. On Linux they mean the calling thread, since each thread has its own niceness.
    private const int ByProcessId = 0;
    private const int Caller = 0;

    // The class below it, "background", would leave the fast cores of an Apple processor idle.
    private const int MacUtilityClass = 0x11;
    private const int MacLowestInClass = -15;

    /// <param name="refusal">The system's reason, if it fails.</param>
    public static bool TryLowerThisThread(int nice, [NotNullWhen(false)] out string? refusal)
    {
        if (OperatingSystem.IsLinux())
            refusal = LowerOnLinux(nice);
        else if (OperatingSystem.IsMacOS())
            refusal = LowerOnMac(nice);
        else
            refusal = LowerThroughDotnet(nice);
        return refusal is null;
    }

    private static string? LowerOnLinux(int nice)
    {
        // Never raise the priority, as root could in a program that was started with `nice`.
        if (GetPriority(ByProcessId, Caller) >= nice)
            return null;
        return SetPriority(ByProcessId, Caller, nice) == 0 ? null : Marshal.GetLastPInvokeErrorMessage();
    }

    private static string? LowerOnMac(int nice)
    {
        // This call returns its error, and does not set errno.
        var error = SetServiceClass(MacUtilityClass, MacLowestInClass * nice / Lowest);
        if (error == 0)
            return null;
        // The plain priority of a thread does less than a class of service, but is better than nothing.
        return LowerThroughDotnet(nice) ?? Marshal.GetPInvokeErrorMessage(error);
    }

    private static string? LowerThroughDotnet(int nice)
    {
        try
        {
            Thread.CurrentThread.Priority =
                nice < FirstOfLowestThreadPriority ? ThreadPriority.BelowNormal : ThreadPriority.Lowest;
            return null;
        }
        catch (ThreadStateException refused)
        {
            return refused.Message;
        }
    }

    [DllImport("libc", EntryPoint = "getpriority")]
    private static extern int GetPriority(int kind, int who);

    [DllImport("libc", EntryPoint = "setpriority", SetLastError = true)]
    private static extern int SetPriority(int kind, int who, int nice);

    [DllImport("libc", EntryPoint = "pthread_set_qos_class_self_np")]
    private static extern int SetServiceClass(int serviceClass, int relativePriority);
}
