using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Guesses what a misspelt word means. As in keys, case and separators do not count.</summary>
internal static class Spelling
{
    /// <summary>A guess is worth showing if at most this share of its letters is wrong.</summary>
    private const double MostWrongShare = 0.5;

    // A near miss has at most two slips of the keyboard, and at least three letters for each.
    private const int MostSlips = 2;
    private const int LettersPerSlip = 3;

    /// <summary>The known word that the user most likely meant.</summary>
    public static string Nearest(string written, IEnumerable<string> known)
    {
        var word = Comparable(written);
        return known.MinBy(candidate => WrongShare(word, Key.Canonicalize(candidate)))!;
    }

    /// <summary>The same, but null unless at least half of the letters are right.</summary>
    public static string? Near(string written, IEnumerable<string> known)
    {
        var nearest = Nearest(written, known);
        return WrongShare(Comparable(written), Key.Canonicalize(nearest)) <= MostWrongShare ? nearest : null;
    }

    /// <summary>
    /// Whether the word is almost surely a known one, mistyped or cut short. This is stricter than <see cref="Near"/>, since
    /// two different words often share half of their letters.
    /// </summary>
    public static bool IsNearMiss(string written, IEnumerable<string> known)
    {
        var word = Comparable(written);
        return known.Select(Key.Canonicalize).Any(candidate => Abbreviates(word, candidate) || IsMistyped(word, candidate));
    }

    private static string Comparable(string written) => Key.Canonicalize(Place.Shorten(written));

    private static bool Abbreviates(string word, string candidate) => candidate.StartsWith(word, StringComparison.Ordinal);

    private static bool IsMistyped(string word, string candidate) =>
        EditDistance(word, candidate) <= Math.Min(MostSlips, Math.Max(word.Length, candidate.Length) / LettersPerSlip);

    // An abbreviation such as 'therm' scores below zero: it is near its word, however many letters it leaves out.
    private static double WrongShare(string word, string candidate)
    {
        var share = (double)EditDistance(word, candidate) / Math.Max(word.Length, candidate.Length);
        return Abbreviates(word, candidate) ? share - 1 : share;
    }

    /// <summary>
    /// The fewest insertions, deletions, replacements and swaps of neighbours that turn one word into the other.
    /// </summary>
    private static int EditDistance(string a, string b)
    {
        // cost[i, j] is the distance between the first i letters of a and the first j of b.
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
            cost[i, 0] = i;
        for (var j = 0; j <= b.Length; j++)
            cost[0, j] = j;

        for (var i = 1; i <= a.Length; i++)
        {
            for (var j = 1; j <= b.Length; j++)
            {
                var byInsertingOrDeleting = Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1;
                var byKeepingOrReplacing = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(byInsertingOrDeleting, byKeepingOrReplacing);
                var areSwapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (areSwapped)
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }
        return cost[a.Length, b.Length];
    }
}
