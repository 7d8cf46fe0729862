namespace HardcoreSpins.Sweeps;

/// <summary>The tables of run.db. docs/store.md describes them.</summary>
internal static class Schema
{
    /// <summary>The newest. A run has the first until it needs a later one, so that older releases can still open it.</summary>
    public const int Format = 3;

    /// <summary>A point has had more than one value of <c>measure</c>.</summary>
    public const int RemeasuredFormat = 2;

    /// <summary>The store of a pool's queue has a note for each sweep, and knows of removed sweeps.</summary>
    public const int QueueFormat = 3;

    /// <summary>The run's searches or default steps follow later rules than the first.</summary>
    public const int RuleVersionsFormat = 3;

    /// <summary>The run has had a lattice block, or a named lattice beyond the first five.</summary>
    public const int LatticesFormat = 3;

    private const int FirstFormat = 1;

    // "HCSP" in ASCII.
    private const int ApplicationId = 0x48435350;

    /// <summary>False for a file that holds nothing yet, such as one whose first process was killed at once.</summary>
    public static bool Exists(Database database)
    {
        if (database.ReadNumber("SELECT count(*) FROM sqlite_schema") == 0)
            return false;
        if (database.ReadNumber("PRAGMA application_id") != ApplicationId)
            throw new StoreException($"{database.Path} is not a run of hcspins: it is another program's database");
        var format = database.ReadNumber("PRAGMA user_version");
        return format <= Format
            ? true
            : throw new StoreException(
                $"{database.Path} has format {format}, and this hcspins reads formats up to {Format}: use a newer hcspins");
    }

    /// <summary>Keeps releases that know only earlier formats from misreading the file.</summary>
    public static void Raise(Database database, int format)
    {
        if (database.ReadNumber("PRAGMA user_version") < format)
            database.Write($"PRAGMA user_version = {format}");
    }

    public static void Create(Database database)
    {
        database.Write($"PRAGMA application_id = {ApplicationId}");
        database.Write($"PRAGMA user_version = {FirstFormat}");
        database.Write("CREATE TABLE notes (name TEXT PRIMARY KEY, data BLOB NOT NULL)");
        database.Write("CREATE TABLE chains (id INTEGER PRIMARY KEY, data BLOB NOT NULL)");
        database.Write(
            "CREATE TABLE bins (chain INTEGER NOT NULL, first INTEGER NOT NULL, data BLOB NOT NULL, PRIMARY KEY (chain, first))");
        database.Write(
            "CREATE TABLE checkpoints (id INTEGER NOT NULL, part INTEGER NOT NULL, data BLOB NOT NULL, PRIMARY KEY (id, part))");
        database.Commit();
    }
}
