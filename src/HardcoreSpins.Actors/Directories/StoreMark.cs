using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>
/// The size and time of a closed sweep's <c>run.db</c>. They show when somebody else has deleted, restored or continued it. Its
/// bytes would be a surer sign, but opening the file could drop the locks that this process has on it.
/// </summary>
[MessagePackObject]
internal sealed record StoreMark([property: Key(0)] long Bytes, [property: Key(1)] long WrittenAtTicks)
{
    public static StoreMark Missing { get; } = new(-1, 0);

    public static StoreMark Of(string directory)
    {
        var file = new FileInfo(Path.Combine(directory, RunStore.FileName));
        return file.Exists ? new StoreMark(file.Length, file.LastWriteTimeUtc.Ticks) : Missing;
    }
}
