using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace HardcoreSpins.Sweeps;

/// <summary>Makes one safe directory name of a sweep's name, the same on every operating system.</summary>
internal static partial class DirectoryNames
{
    private const int MostBytes = 200;

    /// <summary>
    /// The name itself where it is safe. Otherwise its safe part and a hash, so that two names never share a run.
    /// </summary>
    public static string For(string name)
    {
        if (!Unsafe().IsMatch(name) && Encoding.UTF8.GetByteCount(name) <= MostBytes)
            return name;
        var readable = NotWord().Replace(name, "-").Trim('-');
        var hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)), 0, 4);
        return $"{(readable == "" ? "sweep" : readable[..Math.Min(readable.Length, 40)])}-{hash}";
    }

    // Separators, what Windows forbids or reserves, and names that would be hidden or lead upwards.
    [GeneratedRegex(
        """[/\\:*?"<>|\p{Cc}\p{Cf}]|^[. ]|[. ]$|^$|^(con|prn|aux|nul|com[0-9]|lpt[0-9])(\.|$)""", RegexOptions.IgnoreCase)]
    private static partial Regex Unsafe();

    [GeneratedRegex(@"[^\p{L}\p{N}_]+")]
    private static partial Regex NotWord();
}
