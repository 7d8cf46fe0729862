using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>An object whose keys are all known.</summary>
internal sealed class Section
{
    private readonly Dictionary<string, Node> _values = [];
    private readonly HashSet<string> _appending = [];

    /// <param name="explain">
    /// Says what is wrong with an unknown key, where there is more to say than its nearest known one.
    /// </param>
    public Section(ObjectNode node, IReadOnlyList<string> known, Func<Key, string?>? explain = null)
    {
        Place = node.Place;
        foreach (var field in node.Fields)
        {
            var name = Find(field.Key, known) ?? throw Unknown(field, known, explain?.Invoke(field.Key));
            if (field.Value is not Scalar { IsNull: true })
                _values[name] = field.Value;
            if (field.Appends)
                _appending.Add(name);
        }
    }

    public Place Place { get; }

    /// <summary>The value of a known key; null if it is absent or <c>null</c>.</summary>
    public Node? this[string name] => _values.GetValueOrDefault(name);

    /// <summary>The known name that the key spells, if any.</summary>
    public static string? Find(Key key, IEnumerable<string> known) =>
        known.FirstOrDefault(name => Key.Canonicalize(name) == key.Canonical);

    /// <summary>Reads a key's value, or gives the fallback if there is none.</summary>
    public T Read<T>(string name, T fallback, Func<Node, string, T> read) => this[name] is { } node ? read(node, name) : fallback;

    /// <summary>Whether the key is set with <c>+=</c> alone, and so adds to a value from outside this section.</summary>
    public bool Appends(string name) => _appending.Contains(name);

    /// <summary>As <see cref="Read"/>, for a list: one that <see cref="Appends"/> is joined to the inherited one.</summary>
    public T ReadList<T>(string name, T inherited, Func<Node, string, T> read, Func<T, T, T> join) =>
        Appends(name) ? join(inherited, read(_values[name], name)) : Read(name, inherited, read);

    public int Count(string name, int fallback, int min, int max) =>
        this[name] is { } node ? Numbers.Count(node, name, min, max) : fallback;

    private static BadInputException Unknown(Field field, IReadOnlyList<string> known, string? explanation)
    {
        if (explanation is not null)
            return field.Place.Error(explanation);
        var written = field.Key.Written;
        var guess = Spelling.Near(written, known) is { } meant ? $": did you mean '{meant}'?" : "";
        return NewerProgram.UnlessMisspelt(field.Place, $"unknown key {field.Key}{guess}", written, known);
    }
}
