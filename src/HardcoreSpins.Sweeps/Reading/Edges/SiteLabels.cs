using System.Globalization;
using System.Runtime.CompilerServices;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>
/// The numbers or names by which a list of edges calls its sites. Their order numbers the sites, and so decides a graph's
/// identity. It must never change.
/// </summary>
internal static class SiteLabels
{
    /// <summary>Names in the order of their characters, but with each run of digits as a number: s2 comes before s10.</summary>
    public static IComparer<string> Order { get; } = Comparer<string>.Create(Compare);

    public static bool IsNumber(string label) => TryNumber(label, out _);

    /// <summary>Also 3.0 or 3.000e+00, as spreadsheets and NumPy write whole numbers.</summary>
    public static bool TryNumber(ReadOnlySpan<char> label, out decimal number)
    {
        if (long.TryParse(label, NumberStyles.None, CultureInfo.InvariantCulture, out var whole))
        {
            number = whole;
            return true;
        }
        var plain = label.StartsWith('−') ? $"-{label[1..]}" : label;
        return decimal.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out number);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Compare(string one, string other)
    {
        var left = one.AsSpan();
        var right = other.AsSpan();
        while (!left.IsEmpty && !right.IsEmpty)
        {
            var areNumbers = char.IsAsciiDigit(left[0]) && char.IsAsciiDigit(right[0]);
            var leftPart = areNumbers ? LeadingDigits(left) : left[..1];
            var rightPart = areNumbers ? LeadingDigits(right) : right[..1];
            var order = areNumbers ? CompareDigits(leftPart, rightPart) : left[0].CompareTo(right[0]);
            if (order != 0)
                return order;
            left = left[leftPart.Length..];
            right = right[rightPart.Length..];
        }
        return left.Length != right.Length ? left.Length.CompareTo(right.Length) : string.CompareOrdinal(one, other);
    }

    private static ReadOnlySpan<char> LeadingDigits(ReadOnlySpan<char> text)
    {
        var length = text.IndexOfAnyExceptInRange('0', '9');
        return length < 0 ? text : text[..length];
    }

    private static int CompareDigits(ReadOnlySpan<char> one, ReadOnlySpan<char> other)
    {
        one = one.TrimStart('0');
        other = other.TrimStart('0');
        return one.Length != other.Length ? one.Length.CompareTo(other.Length) : one.SequenceCompareTo(other);
    }
}
