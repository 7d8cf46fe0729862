namespace HardcoreSpins.Sweeps;

/// <summary>Gives one object for all equal values, which saves much memory in a sweep of many points.</summary>
internal sealed class SharedValues<T> where T : class
{
    private readonly HashSet<T> _seen = [];

    public T Of(T value)
    {
        if (_seen.TryGetValue(value, out var first))
            return first;
        _seen.Add(value);
        return value;
    }
}
