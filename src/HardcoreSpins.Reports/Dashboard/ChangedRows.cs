namespace HardcoreSpins.Reports.Dashboard;

/// <summary>Remembers when each row of a table last changed, so that a page is sent only what it lacks.</summary>
/// <param name="keyOf">Which row this is. When the keys change, pages get the whole table again.</param>
internal sealed class ChangedRows<T>(Func<T, object> keyOf, Func<T, T, bool> isUnchanged)
{
    private List<(T Row, long Version)> rows = [];

    // Begins above any version of an earlier process, whose page may still be open.
    private long version = 1000 * DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
    private long? keysSince;

    /// <summary>The rows that changed after a version, which are all of them if that version is none of this table's.</summary>
    public (List<T> Rows, long Version, bool Whole) Since(long known, IReadOnlyList<T> current)
    {
        version++;
        if (keysSince is null || !rows.Select(row => keyOf(row.Row)).SequenceEqual(current.Select(keyOf)))
            (keysSince, rows) = (version, [.. current.Select(row => (row, version))]);
        for (var i = 0; i < rows.Count; i++)
        {
            if (!isUnchanged(rows[i].Row, current[i]))
                rows[i] = (current[i], version);
        }

        var whole = known < keysSince || known >= version;
        return ([.. rows.Where(row => whole || row.Version > known).Select(row => row.Row)], version, whole);
    }
}
