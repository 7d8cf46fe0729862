using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using static SQLitePCL.raw;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// SQLite's own file layer (its VFS), with two hooks for one connection: a writer's changes can be refused, and a reader can
/// be shown the file as it was before an unfinished commit.
/// </summary>
/// <remarks>SQLite keeps pointers into a VFS, so none is ever freed. One that is returned serves a later connection.</remarks>
internal sealed unsafe class HookedVfs
{
    private static readonly ConcurrentBag<HookedVfs> Unused = [];
    private static readonly NativeVfs* Plain = FindDefault();

    // Where a file's hooks lie behind SQLite's own fields.
    private static readonly int HooksOffset = (Plain->FileBytes + sizeof(long) - 1) / sizeof(long) * sizeof(long);

    private Func<bool>? _mayWrite;
    private HotJournal? _journal;

    private HookedVfs()
    {
        var hooked = (VfsWithOwner*)NativeMemory.AllocZeroed((nuint)sizeof(VfsWithOwner));
        hooked->Owner = GCHandle.ToIntPtr(GCHandle.Alloc(this));
        hooked->Vfs = *Plain;
        hooked->Vfs.Version = NativeVfs.KnownVersion;
        hooked->Vfs.FileBytes = HooksOffset + sizeof(FileHooks);
        hooked->Vfs.Name = Marshal.StringToCoTaskMemUTF8(Name);
        hooked->Vfs.Open = &Open;
        hooked->Vfs.Delete = &Delete;
        if (Register(&hooked->Vfs, makeDefault: 0) != SQLITE_OK)
            throw new InsufficientMemoryException("SQLite could not register a file layer.");
    }

    public string Name { get; } = $"hcspins-{Guid.NewGuid():N}";

    /// <param name="mayWrite">Asked before each change to the database or its journal. It must not throw.</param>
    /// <param name="journal">Its pages are read in place of the database's.</param>
    public static HookedVfs Rent(Func<bool> mayWrite, HotJournal? journal)
    {
        var vfs = Unused.TryTake(out var unused) ? unused : new HookedVfs();
        vfs._mayWrite = mayWrite;
        vfs._journal = journal;
        return vfs;
    }

    /// <summary>Its connection must be closed.</summary>
    public void Return()
    {
        _mayWrite = null;
        _journal = null;
        Unused.Add(this);
    }

    private static NativeVfs* FindDefault()
    {
        var vfs = Find(name: null);
        return vfs is not null && vfs->Version >= NativeVfs.KnownVersion
            ? vfs
            : throw new NotSupportedException("This SQLite's file layer is too old.");
    }

    private static HookedVfs OwnerAt(nint handle) => (HookedVfs)GCHandle.FromIntPtr(handle).Target!;

    private static FileHooks* HooksOf(NativeFile* file)
    {
        Debug.Assert((byte*)file->Methods == (byte*)file + HooksOffset, "Only Open puts these methods into a file.");
        return (FileHooks*)file->Methods;
    }

    private static bool MayWrite(nint owner) => OwnerAt(owner)._mayWrite?.Invoke() == true;

    [UnmanagedCallersOnly]
    private static int Open(NativeVfs* vfs, byte* name, NativeFile* file, int flags, int* flagsUsed)
    {
        var outcome = Plain->Open(Plain, name, file, flags, flagsUsed);
        var isTemporary = (flags & (SQLITE_OPEN_MAIN_DB | SQLITE_OPEN_MAIN_JOURNAL)) == 0;
        if (outcome != SQLITE_OK || isTemporary)
            return outcome;

        var hooks = (FileHooks*)((byte*)file + HooksOffset);
        hooks->Owner = ((VfsWithOwner*)vfs)->Owner;
        hooks->Plain = file->Methods;
        Debug.Assert(file->Methods->Version >= NativeFileMethods.KnownVersion, "The copy must not read beyond the table.");
        hooks->Methods = *file->Methods;
        hooks->Methods.Version = NativeFileMethods.KnownVersion;
        hooks->Methods.Write = &Write;
        hooks->Methods.Truncate = &Truncate;
        if (OwnerAt(hooks->Owner)._journal is not null)
        {
            hooks->Methods.Read = &ReadRolledBack;
            hooks->Methods.Size = &SizeRolledBack;
        }
        file->Methods = &hooks->Methods;
        return SQLITE_OK;
    }

    [UnmanagedCallersOnly]
    private static int Delete(NativeVfs* vfs, byte* name, int syncDirectory) =>
        MayWrite(((VfsWithOwner*)vfs)->Owner) ? Plain->Delete(Plain, name, syncDirectory) : SQLITE_IOERR_DELETE;

    [UnmanagedCallersOnly]
    private static int Write(NativeFile* file, byte* bytes, int count, long offset)
    {
        var hooks = HooksOf(file);
        return MayWrite(hooks->Owner) ? hooks->Plain->Write(file, bytes, count, offset) : SQLITE_IOERR_WRITE;
    }

    [UnmanagedCallersOnly]
    private static int Truncate(NativeFile* file, long size)
    {
        var hooks = HooksOf(file);
        return MayWrite(hooks->Owner) ? hooks->Plain->Truncate(file, size) : SQLITE_IOERR_TRUNCATE;
    }

    [UnmanagedCallersOnly]
    private static int ReadRolledBack(NativeFile* file, byte* bytes, int count, long offset)
    {
        var hooks = HooksOf(file);
        var isInJournal = OwnerAt(hooks->Owner)._journal?.TryRead(new Span<byte>(bytes, count), offset) == true;
        return isInJournal ? SQLITE_OK : hooks->Plain->Read(file, bytes, count, offset);
    }

    [UnmanagedCallersOnly]
    private static int SizeRolledBack(NativeFile* file, long* size)
    {
        var hooks = HooksOf(file);
        if (OwnerAt(hooks->Owner)._journal?.DatabaseBytes is not { } original)
            return hooks->Plain->Size(file, size);
        *size = original;
        return SQLITE_OK;
    }

    [DllImport("e_sqlite3", EntryPoint = "sqlite3_vfs_find")]
    private static extern NativeVfs* Find(byte* name);

    [DllImport("e_sqlite3", EntryPoint = "sqlite3_vfs_register")]
    private static extern int Register(NativeVfs* vfs, int makeDefault);

    [StructLayout(LayoutKind.Sequential)]
    private struct VfsWithOwner
    {
        public NativeVfs Vfs;
        public nint Owner;
    }

    /// <summary>The methods come first, so that a file's pointer to them leads to the rest.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct FileHooks
    {
        public NativeFileMethods Methods;
        public NativeFileMethods* Plain;
        public nint Owner;
    }
}
