namespace HardcoreSpins.Reports.Dashboard;

/// <summary>
/// Keeps a costly answer for a hundred times as long as it took to compute. However many browsers ask, and however
/// large the sweep, each answer then takes about 1% of one core from the simulation.
/// </summary>
internal sealed class Paced<TKey, TValue>(TimeProvider time) where TKey : notnull
{
    private const int RestPerWork = 100;
    private const int MostKept = 8;

    private readonly OrderedDictionary<TKey, (TValue Value, long Since, TimeSpan Pause)> _kept = [];

    public TValue Get(TKey key, Func<TValue> compute)
    {
        if (_kept.TryGetValue(key, out var old) && time.GetElapsedTime(old.Since) < old.Pause)
            return old.Value;

        var isFirst = _kept.Count == 0;
        var start = time.GetTimestamp();
        var value = compute();
        _kept.Remove(key);
        if (_kept.Count == MostKept)
            _kept.RemoveAt(0);
        // The first answer's time is mostly compilation, which says nothing about the next.
        _kept[key] = (value, time.GetTimestamp(), isFirst ? TimeSpan.Zero : RestPerWork * time.GetElapsedTime(start));
        return value;
    }
}
