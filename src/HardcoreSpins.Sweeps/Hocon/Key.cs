using System.Text;

namespace HardcoreSpins.Sweeps.Hocon;

/// <summary>A key as written. Keys are equal whatever their case and separators, and a symbol equals its name.</summary>
internal sealed class Key(string written) : IEquatable<Key>
{
    public const string AboutL = "L is another name for sizes";

    public string Written { get; } = written;

    // A leading underscore separates nothing: it marks a key as the user's own, or as switched off.
    public string Canonical { get; } = (written.StartsWith('_') ? "_" : "") + Canonicalize(written);

    public bool IsL => Written is "L" or "l";

    /// <summary>The 0 of <c>sizes.0</c>.</summary>
    public bool IsIndex => Written.All(char.IsAsciiDigit);

    /// <summary>The one spelling of all that mean the same: lower case, no separators, and symbols spelt out.</summary>
    public static string Canonicalize(string written)
    {
        var letters = new StringBuilder();
        foreach (var character in written)
        {
            var isSeparator = character == '_' || Characters.IsDash(character) || Characters.IsBlank(character);
            if (character is '\'' or '′' or '’' or '‘' or '´' or 'ʹ' or 'ʼ')
                letters.Append("prime");
            else if (character is 'Δ' or 'δ' or '∆') // The last is the increment sign, which a Mac keyboard types.
                letters.Append("delta");
            else if (!isSeparator)
                letters.Append(char.ToLowerInvariant(character));
        }
        var name = letters.ToString();
        return name == "l" ? "sizes" : name;
    }

    public bool Equals(Key? other) => Canonical == other?.Canonical;

    public override bool Equals(object? obj) => Equals(obj as Key);

    public override int GetHashCode() => Canonical.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => Place.Quote(Written);
}
