namespace HardcoreSpins.Reports;

/// <summary>How the series of a figure are told apart, also in grey and by the colour-blind.</summary>
internal static class Palette
{
    public const string Black = "#000000", Grey = "#666666", Warning = "#B3261E";

    // Dark and light take turns. With one shape more than colours, a shape comes back in the other lightness.
    private static readonly string[] Colours = ["#004488", "#D97A00", Black, "#56A0F0", "#882255", "#33A070"];
    private static readonly Marker[] Markers = Enum.GetValues<Marker>()[1..];
    private static readonly Stroke[] Strokes = Enum.GetValues<Stroke>()[1..];

    /// <summary>The look of a figure's n-th set of data.</summary>
    public static (string Colour, Marker Marker, Stroke Stroke) Of(int n) =>
        (Colours[n % Colours.Length], Markers[n % Markers.Length], Strokes[n % Strokes.Length]);
}
