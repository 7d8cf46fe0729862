namespace HardcoreSpins.Reports.Dashboard;

/// <summary>
/// Keeps a costly answer for a hundred times as long as it took to compute. However many browsers ask, and however
/// large the sweep, each answer then takes about 1% of one core from the simulation. The caller must hold a lock.
/// </summary>
internal sealed class ThrottledCache<TKey, TValue>(TimeProvider time) where TKey : notnull
{
    private const int LifetimePerComputingTime = 100;
    private const int MostEntries = 8;

    // In the order in which they were computed. An entry that has expired stays until it is replaced or pushed out.
    private readonly OrderedDictionary<TKey, Entry> _entries = [];

    public TValue Get(TKey key, Func<TValue> compute)
    {
        if (_entries.TryGetValue(key, out var entry) && time.GetElapsedTime(entry.ComputedAt) < entry.Lifetime)
            return entry.Value;

        var start = time.GetTimestamp();
        var value = compute();

        // The first answer's time is mostly compilation, which says nothing about the next.
        var isFirst = _entries.Count == 0;
        var lifetime = isFirst ? TimeSpan.Zero : LifetimePerComputingTime * time.GetElapsedTime(start);

        _entries.Remove(key);
        if (_entries.Count == MostEntries)
            _entries.RemoveAt(0);
        _entries[key] = new Entry(value, time.GetTimestamp(), lifetime);
        return value;
    }

    private readonly record struct Entry(TValue Value, long ComputedAt, TimeSpan Lifetime);
}
