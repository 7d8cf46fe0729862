using System.Runtime.InteropServices;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>
/// Standard output or error. On Unix, .NET's own streams for them share a lock, so one that nobody reads would block the other.
/// </summary>
internal sealed class StandardStream : OneWayStream
{
    private const int OutputDescriptor = 1;
    private const int ErrorDescriptor = 2;

    // F_GETFD.
    private const int GetFlags = 1;

    // EINTR, EPIPE and EAGAIN.
    private const int Interrupted = 4;
    private const int BrokenPipe = 32;
    private static readonly int WouldBlock = OperatingSystem.IsLinux() ? 11 : 35;

    private static readonly TimeSpan WaitForRoom = TimeSpan.FromMilliseconds(10);

    private readonly int _descriptor;
    private readonly string _name;

    private StandardStream(int descriptor, string name)
    {
        _descriptor = descriptor;
        _name = name;
    }

    public override bool CanWrite => true;

    private bool NeedsReader { get; init; }

    public static Stream Output() =>
        OperatingSystem.IsWindows() ? Console.OpenStandardOutput() : new StandardStream(OutputDescriptor, "standard output");

    /// <summary>For output that may never end. A write throws <see cref="ReaderGoneException"/> once nobody reads it.</summary>
    /// <remarks>On Windows .NET does not tell, so there the reader has to end the process.</remarks>
    public static Stream OutputUntilUnread() => OperatingSystem.IsWindows()
        ? Console.OpenStandardOutput()
        : new StandardStream(OutputDescriptor, "standard output") { NeedsReader = true };

    public static Stream Error() =>
        OperatingSystem.IsWindows() ? Console.OpenStandardError() : new StandardStream(ErrorDescriptor, "standard error");

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        // If it was closed at the start, its number now belongs to a file of the runtime's, which is marked close-on-exec.
        if (Control(_descriptor, GetFlags) != 0)
            throw new IOException($"cannot write to {_name}: it is closed");
        while (!buffer.IsEmpty)
        {
            var written = (int)Write(_descriptor, ref MemoryMarshal.GetReference(buffer), buffer.Length);
            if (written >= 0)
            {
                buffer = buffer[written..];
                continue;
            }
            var error = Marshal.GetLastPInvokeError();
            if (error == BrokenPipe && NeedsReader)
                throw new ReaderGoneException();
            // A reader such as head has all that it wants.
            if (error == BrokenPipe)
                return;
            if (error == WouldBlock)
                Thread.Sleep(WaitForRoom);
            else if (error != Interrupted)
                throw new IOException($"cannot write to {_name}: {Marshal.GetPInvokeErrorMessage(error)}");
        }
    }

    protected override void Release()
    {
    }

    [DllImport("libc", EntryPoint = "write", SetLastError = true)]
    private static extern nint Write(int descriptor, ref byte bytes, nint count);

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Control(int descriptor, int command);
}

/// <summary>The other end of a pipe was closed.</summary>
internal sealed class ReaderGoneException() : IOException("nothing is reading standard output");
