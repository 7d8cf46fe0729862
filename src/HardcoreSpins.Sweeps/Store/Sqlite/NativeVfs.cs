using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HardcoreSpins.Sweeps;

/// <summary><c>sqlite3_vfs</c> of sqlite3.h. Later versions only add fields at the end.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct NativeVfs
{
    public const int KnownVersion = 3;

    public int Version;
    public int FileBytes;
    public int MaxPathBytes;
    public nint Next;
    public nint Name;
    public nint AppData;
    public delegate* unmanaged<NativeVfs*, byte*, NativeFile*, int, int*, int> Open;
    public delegate* unmanaged<NativeVfs*, byte*, int, int> Delete;
    public FourteenMethods Others;
}

/// <summary>The start of <c>sqlite3_file</c>. The file layer's own fields follow it.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct NativeFile
{
    public NativeFileMethods* Methods;
}

/// <summary><c>sqlite3_io_methods</c> of sqlite3.h.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct NativeFileMethods
{
    public const int KnownVersion = 3;

    public int Version;
    public nint Close;
    public delegate* unmanaged<NativeFile*, byte*, int, long, int> Read;
    public delegate* unmanaged<NativeFile*, byte*, int, long, int> Write;
    public delegate* unmanaged<NativeFile*, long, int> Truncate;
    public nint Sync;
    public delegate* unmanaged<NativeFile*, long*, int> Size;
    public TwelveMethods Others;
}

/// <summary>From <c>xAccess</c> to <c>xNextSystemCall</c>.</summary>
[InlineArray(14)]
internal struct FourteenMethods
{
    private nint _first;
}

/// <summary>From <c>xLock</c> to <c>xUnfetch</c>.</summary>
[InlineArray(12)]
internal struct TwelveMethods
{
    private nint _first;
}
