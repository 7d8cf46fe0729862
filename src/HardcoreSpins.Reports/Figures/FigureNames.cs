using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>The names of the figures' files, which tell a sweep's lattices and spins apart.</summary>
/// <remarks>
/// A user's name for a lattice may be any text. A file gets only its plain letters and digits, and ends in a hash of the lattice.
/// The hash keeps two lattices from sharing a file, and tells our figures, which a later report may delete, from the user's own.
/// </remarks>
internal static partial class FigureNames
{
    private const string ClusterCollapse = "cluster-collapse";
    private const int MostLettersOfName = 40;
    private const int HashBytes = 4;

    private const string HashPattern = "[0-9a-f]{8}";
    private const string SystemPattern = "(xy|o3|o4)(-exclusion)?";
    private const string ModelPattern = "((xy|vector[0-9])-(in|ex)clusion-[0-9.]+|clock-(in|ex)clusion-[0-9]+-[0-9]+)";

    private static readonly Lazy<Regex> OwnNames = new(() =>
    {
        var figure = $"({string.Join('|', SweepFigures.Stems)})";
        var lattice = $"({string.Join('|', Geometry.Names)}|random-regular-[0-9]+)"
            + "(-shells-[0-9]+)?(-open-[xyz]+)?(-site-[0-9.]+)?(-bond-[0-9.]+)?";
        string[] forms =
        [
            $"{figure}(-{lattice}-{SystemPattern})?",
            $"{figure}-[a-z0-9.-]+-{SystemPattern}-{HashPattern}",
            $"{ClusterCollapse}(-{lattice})?-{ModelPattern}",
            $"{ClusterCollapse}-[a-z0-9.-]+-{ModelPattern}-{HashPattern}",
        ];
        return new Regex($@"^({string.Join('|', forms)})\z");
    });

    /// <summary>Whether some sweep could have a figure of this name.</summary>
    public static bool IsOwn(string name) => OwnNames.Value.IsMatch(name);

    /// <summary>The figures of the paper's system keep their plain names. Others end as in <c>-kagome-o3</c>.</summary>
    public static string Of(string stem, SpinSystem system)
    {
        if (system == SpinSystem.SquareXY)
            return stem;
        var spins = system.Components == 2 ? "xy" : $"o{system.Components}";
        return Joined(stem, system.Geometry, system.IsFrustrated ? $"{spins}-exclusion" : spins);
    }

    /// <summary>A model on the square lattice does not name it.</summary>
    public static string OfClusterCollapse(Model model)
    {
        var keyWords = model.Key.Split('/');
        return model.Geometry == Geometry.Square
            ? string.Join('-', [ClusterCollapse, .. keyWords])
            : Joined(ClusterCollapse, model.Geometry, string.Join('-', keyWords[1..]));
    }

    private static string Joined(string stem, Geometry geometry, string spins)
    {
        // Such a name, as square-open-xy, says all that there is to say of the lattice.
        var isSpelledOut = geometry.Name == geometry.Key.Replace('~', '-');
        if (isSpelledOut && IsOwn($"{stem}-{geometry.Name}-{spins}"))
            return $"{stem}-{geometry.Name}-{spins}";

        var words = string.Join('-', PlainWord().Matches(geometry.Name).Select(word => word.Value.ToLowerInvariant()));
        var name = words == "" ? "lattice" : words[..Math.Min(words.Length, MostLettersOfName)].TrimEnd('-', '.');
        var hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(geometry.Key)), 0, HashBytes);
        return $"{stem}-{name}-{spins}-{hash}";
    }

    [GeneratedRegex(@"[A-Za-z0-9]+(\.[0-9]+)?")]
    private static partial Regex PlainWord();
}
