namespace HardcoreSpins.Reports.Dashboard;

/// <summary>
/// Remembers when each row of a table last changed, so that a page is sent only what it lacks. The caller must hold a lock.
/// </summary>
/// <param name="keyOf">Which row this is. When the keys change, pages get the whole table again.</param>
internal sealed class ChangedRows<T>(Func<T, object> keyOf, Func<T, T, bool> isUnchanged)
{
    // The table as it was at the last request. No row's version is above _version or below _keysChangedIn.
    private List<VersionedRow> _rows = [];

    // Rises by 1 with each request. It begins above any version of an earlier process, whose page may still be open.
    private long _version = 1000 * DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    // The version in which rows were last added, removed or reordered; null before the first request.
    private long? _keysChangedIn;

    /// <summary>The rows that changed after a version, or the whole table if the page cannot build on that version.</summary>
    /// <param name="known">The version of the page's copy.</param>
    /// <param name="current">The table as it is now.</param>
    public (List<T> Rows, long Version, bool Whole) Since(long known, IReadOnlyList<T> current)
    {
        _version++;
        Record(current);

        var hasOtherKeys = known < _keysChangedIn;
        var wasNeverGivenOut = known >= _version;
        var whole = hasOtherKeys || wasNeverGivenOut;
        var lacking = _rows.Where(row => whole || row.ChangedIn > known);
        return ([.. lacking.Select(row => row.Value)], _version, whole);
    }

    private void Record(IReadOnlyList<T> current)
    {
        var hasSameKeys = _rows.Select(row => keyOf(row.Value)).SequenceEqual(current.Select(keyOf));
        if (_keysChangedIn is null || !hasSameKeys)
        {
            _keysChangedIn = _version;
            _rows = [.. current.Select(row => new VersionedRow(row, _version))];
            return;
        }

        for (var i = 0; i < _rows.Count; i++)
        {
            if (!isUnchanged(_rows[i].Value, current[i]))
                _rows[i] = new VersionedRow(current[i], _version);
        }
    }

    private readonly record struct VersionedRow(T Value, long ChangedIn);
}
