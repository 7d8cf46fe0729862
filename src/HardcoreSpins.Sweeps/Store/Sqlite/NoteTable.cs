namespace HardcoreSpins.Sweeps;

/// <summary>Single values by name: the sweep, the known peers, the last status.</summary>
internal sealed class NoteTable(Database database)
{
    public void Write<T>(string name, T value) =>
        database.Write("INSERT OR REPLACE INTO notes VALUES ($0, $1)", name, Packing.Seal(value, 0));

    public T? Read<T>(string name) where T : class =>
        database.Read("SELECT data FROM notes WHERE name = $0", row => row.GetFieldValue<byte[]>(0), name) is [var data]
            ? Packing.Unseal<T>(data, 0)
                ?? throw StoreException.Damaged(database.Path, $"its record of the {name} fails its checksum")
            : null;

    /// <summary>The names of those that fail their checksum.</summary>
    public IEnumerable<string> Damaged() => database
        .Read("SELECT name, data FROM notes", row => (Name: row.GetString(0), Data: row.GetFieldValue<byte[]>(1)))
        .Where(note => !Packing.IsIntact(note.Data, 0))
        .Select(note => note.Name);
}
