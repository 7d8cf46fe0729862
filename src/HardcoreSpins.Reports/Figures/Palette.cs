namespace HardcoreSpins.Reports;

/// <summary>How the series of a figure are told apart, also in grey and by the colour-blind.</summary>
internal static class Palette
{
    public const string Black = "#000000";
    public const string Grey = "#666666";
    public const string Warning = "#B3261E";

    // Dark and light colours alternate. There is one marker more than there are colours, so when a marker is used for the
    // second time, it is light if it was dark and dark if it was light.
    private static readonly string[] Colours = ["#004488", "#D97A00", Black, "#56A0F0", "#882255", "#33A070"];
    private static readonly Marker[] Markers = [.. Enum.GetValues<Marker>().Where(marker => marker != Marker.None)];
    private static readonly Stroke[] Strokes = [.. Enum.GetValues<Stroke>().Where(stroke => stroke != Stroke.None)];

    /// <param name="style">Counts the sets of data in a figure from 0.</param>
    public static (string Colour, Marker Marker, Stroke Stroke) Of(int style) =>
        (Colours[style % Colours.Length], Markers[style % Markers.Length], Strokes[style % Strokes.Length]);
}
