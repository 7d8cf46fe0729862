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
        var modes = WavesOf(point);
        var rowWaves = modes.Select(mode => (mode.Y, mode.Z)).Distinct().ToList();
        RowWaves = rowWaves.Count;
        RowWaveOf = [.. modes.Select(mode => rowWaves.IndexOf((mode.Y, mode.Z)))];

        // Staggering has taken care of any pattern but that of three sublattices.
        var turnsPerColour = point.Model.HasThreeSublattices ? 1.0 / geometry.Colouring.Colours : 0;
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

    /// <summary>The turns of each mode along the three sides. On top of a pattern, the two directions of a wave differ.</summary>
    public static (int X, int Y, int Z)[] WavesOf(Point point)
    {
        int[] signs = point.Model.HasThreeSublattices ? [1, -1] : [1];
        return
        [
            (0, 0, 0),
            .. from wave in TorusWaves.Of(point).Waves
               from sign in signs
               select (sign * wave.X, sign * wave.Y, sign * wave.Z),
        ];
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
