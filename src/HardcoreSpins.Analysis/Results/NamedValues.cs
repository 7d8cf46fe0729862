using System.Collections;
using System.Collections.Concurrent;
using System.Collections.ObjectModel;
using System.Diagnostics.CodeAnalysis;

namespace HardcoreSpins.Analysis;

/// <summary>Keeps the values of a result by name in little memory.</summary>
internal static class NamedValues
{
    private static readonly ConcurrentDictionary<string, string[]> SharedNames = [];

    /// <summary>A smaller copy. A sweep may hold 100,000 results, and they nearly all have the same names.</summary>
    /// <param name="packed">The same values, where they have a smaller form than an array.</param>
    public static IReadOnlyDictionary<string, T> Compact<T>(this Dictionary<string, T> values, IReadOnlyList<T>? packed = null)
    {
        if (values.Count == 0)
            return ReadOnlyDictionary<string, T>.Empty;
        var names = SharedNames.GetOrAdd(string.Join(' ', values.Keys), [.. values.Keys]);
        return new ArrayDictionary<T>(names, packed ?? values.Values.ToArray());
    }

    private sealed class ArrayDictionary<T>(string[] names, IReadOnlyList<T> values) : IReadOnlyDictionary<string, T>
    {
        public int Count => names.Length;

        public IEnumerable<string> Keys => names.AsReadOnly();

        public IEnumerable<T> Values => values;

        public T this[string key] =>
            TryGetValue(key, out var value) ? value : throw new KeyNotFoundException($"There is no {key}.");

        public bool ContainsKey(string key) => Array.IndexOf(names, key) >= 0;

        public bool TryGetValue(string key, [MaybeNullWhen(false)] out T value)
        {
            var place = Array.IndexOf(names, key);
            value = place < 0 ? default : values[place];
            return place >= 0;
        }

        public IEnumerator<KeyValuePair<string, T>> GetEnumerator() => names.Zip(values, KeyValuePair.Create).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
