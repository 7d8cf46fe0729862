using System.Globalization;
using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>A hard constraint has no strength, so an edge can have no weight but 1.</summary>
internal static class EdgeWeight
{
    public static bool IsNumber(ReadOnlySpan<char> field) => ValueOf(field) is not null;

    public static void RequireOne(ReadOnlySpan<char> weight, Place place)
    {
        if (ValueOf(weight) != 1)
        {
            throw place.Error($"this edge has the weight {Place.Quote(weight.ToString())}, but all bonds are alike: "
                + "give each edge as two sites, with a weight of 1 or none");
        }
    }

    private static double? ValueOf(ReadOnlySpan<char> field)
    {
        // A spreadsheet that separates with semicolons writes 1,0.
        var plain = field.ContainsAny(',', '−') ? field.ToString().Replace(',', '.').Replace('−', '-') : field;
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;
    }
}
