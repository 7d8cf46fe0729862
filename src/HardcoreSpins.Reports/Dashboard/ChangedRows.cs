namespace HardcoreSpins.Reports.Dashboard;

/// <summary>Remembers when each row of a table last changed, so that a page is sent only what it lacks.</summary>
/// <param name="keyOf">Which row this is. When the keys change, pages get the whole table again.</param>
internal sealed class ChangedRows<T>(Func<T, object> keyOf, Func<T, T, bool> isUnchanged)
{
    private List<(T Row, long Version)> _rows = [];

    // Begins above any version of an earlier process, whose page may still be open.
    private long _version = 1000 * DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
    private long? _keysSince;

    /// <summary>The rows that changed after a version, which are all of them if that version is none of this table's.</summary>
    public (List<T> Rows, long Version, bool Whole) Since(long known, IReadOnlyList<T> current)
    {
        _version++;
        if (_keysSince is null || !_rows.Select(row => keyOf(row.Row)).SequenceEqual(current.Select(keyOf)))
            (_keysSince, _rows) = (_version, [.. current.Select(row => (row, _version))]);
        for (var i = 0; i < _rows.Count; i++)
        {
            if (!isUnchanged(_rows[i].Row, current[i]))
                _rows[i] = (current[i], _version);
        }

        var whole = known < _keysSince || known >= _version;
        return ([.. _rows.Where(row => whole || row.Version > known).Select(row => row.Row)], _version, whole);
    }
}
