namespace HardcoreSpins;

/// <summary>
/// The Fourier modes behind χ and F: first the pattern of the ordered state, then that pattern times each longest wave. A mode's
/// phase at a site is one of the row times one of the column, and several modes share their row's.
/// </summary>
internal sealed class Modes
{
    public Modes(Point point)
    {
        var map = new SiteMap(point);
        var size = point.Size;
        var geometry = point.Model.Geometry;
        var isFrustrated = point.Model.IsFrustrated;

        // Only the waves along sides as long as the length count. On top of a pattern, their two directions differ.
        int[] signs = isFrustrated ? [1, -1] : [1];
        (int X, int Y, int Z)[] modes =
        [
            (0, 0, 0),
            .. from wave in geometry.LongestWaves
               where (wave.X == 0 || size.Width == size.Length) && (wave.Z == 0 || size.Height == size.Length)
               from sign in signs
               select (sign * wave.X, sign * wave.Y, sign * wave.Z),
        ];
        var rowWaves = modes.Select(mode => (mode.Y, mode.Z)).Distinct().ToList();
        RowWaves = rowWaves.Count;
        RowWaveOf = [.. modes.Select(mode => rowWaves.IndexOf((mode.Y, mode.Z)))];

        // Staggering has taken care of any pattern but the frustrated one.
        var turnsPerColour = isFrustrated ? 1.0 / geometry.Colouring.Colours : 0;
        OfRows =
        [
            .. from row in Enumerable.Range(0, map.Rows)
               let place = map.PositionOf(0, row)
               from wave in rowWaves
               select Phase(map.ColourOf(0, row), wave.Y * place.Y / size.Length + wave.Z * place.Z / size.Height),
        ];
        OfColumns =
        [
            .. from site in geometry.Basis
               from x in Enumerable.Range(0, size.Width)
               from mode in modes
               select Phase(geometry.Colouring.PerCell.X * x % geometry.Colouring.Colours, mode.X * (x + site.X) / size.Width),
        ];

        Wave Phase(int colour, double turns) => Wave.OfTurns(colour * turnsPerColour + turns);
    }

    /// <summary>A frozen lattice has no waves, but their phases do not cancel to the last bit.</summary>
    public static double AboveRounding(double f, double chi) => f < 1e-24 * chi ? 0 : f;

    public int Count => RowWaveOf.Length;

    /// <summary>How many different phases the modes give a row.</summary>
    public int RowWaves { get; }

    /// <summary>Which of them each mode has.</summary>
    public int[] RowWaveOf { get; }

    /// <summary>By row, then by row wave.</summary>
    public Wave[] OfRows { get; }

    /// <summary>By the site of the cell, then by column, then by mode.</summary>
    public Wave[] OfColumns { get; }
}
