using Microsoft.Data.Sqlite;

namespace HardcoreSpins.Sweeps;

/// <summary>Single values by name: the sweep, the known peers, the last status.</summary>
internal sealed class NoteTable(Database database)
{
    public void Write<T>(string name, T value) =>
        database.Write("INSERT OR REPLACE INTO notes VALUES ($0, $1)", name, Packing.Seal(value, 0));

    public void Delete(string name) => database.Write("DELETE FROM notes WHERE name = $0", name);

    public T? Read<T>(string name) where T : class =>
        database.Read("SELECT name, data FROM notes WHERE name = $0", RowOf, name) is [var row] ? Unseal<T>(row) : null;

    /// <summary>All notes whose names begin with the prefix.</summary>
    public List<T> ReadAll<T>(string prefix) where T : class
    {
        var afterAll = prefix[..^1] + (char)(prefix[^1] + 1);
        return database.Read("SELECT name, data FROM notes WHERE name >= $0 AND name < $1", RowOf, prefix, afterAll)
            .ConvertAll(Unseal<T>);
    }

    /// <summary>The names of those that fail their checksum.</summary>
    public IEnumerable<string> Damaged() => database.Read("SELECT name, data FROM notes", RowOf)
        .Where(row => !Packing.IsIntact(row.Data, 0))
        .Select(row => row.Name);

    private static Row RowOf(SqliteDataReader found) => new(found.GetString(0), found.GetFieldValue<byte[]>(1));

    private T Unseal<T>(Row row) where T : class => Packing.Unseal<T>(row.Data, 0)
        ?? throw StoreException.Damaged(database.Path, $"its record of the {row.Name} fails its checksum");

    private sealed record Row(string Name, byte[] Data);
}
