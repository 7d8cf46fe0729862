using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

internal static class Spelling
{
    /// <summary>The known word that the user most likely meant.</summary>
    public static string Nearest(string written, IEnumerable<string> known)
    {
        var word = Key.Canonicalize(Place.Shorten(written));
        return known.MinBy(candidate => Score(word, Key.Canonicalize(candidate)))!;
    }

    /// <summary>The same, but null unless at least half of the letters are right.</summary>
    public static string? Near(string written, IEnumerable<string> known) =>
        Nearest(written, known) is var nearest
        && Score(Key.Canonicalize(Place.Shorten(written)), Key.Canonicalize(nearest)) <= 0.5
            ? nearest
            : null;

    // An abbreviation such as 'therm' is near its word, however many letters it leaves out.
    private static double Score(string word, string candidate) =>
        (double)Distance(word, candidate) / Math.Max(word.Length, candidate.Length)
        - (candidate.StartsWith(word, StringComparison.Ordinal) ? 1 : 0);

    /// <summary>
    /// The fewest insertions, deletions, replacements and swaps of neighbours that turn one word into the other.
    /// </summary>
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }
        return cost[a.Length, b.Length];
    }
}
