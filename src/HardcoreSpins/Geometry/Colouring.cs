namespace HardcoreSpins;

/// <summary>Sublattices such that no two neighbours share one.</summary>
/// <param name="PerCell">How far the colour advances with a step of one cell along each axis.</param>
/// <param name="OfBasis">The colours of the first cell's sites.</param>
internal sealed record Colouring(int Colours, (int X, int Y, int Z) PerCell, int[] OfBasis)
{
    /// <summary>The pattern closes round a torus whose sides are multiples of this.</summary>
    public int Period => PerCell == default ? 1 : Colours;

    /// <summary>A site's colour, from 0 up, also in cells that lie before the first.</summary>
    public int Of(SiteOffset site)
    {
        var steps = OfBasis[site.Basis] + PerCell.X * site.X + PerCell.Y * site.Y + PerCell.Z * site.Z;
        return (steps % Colours + Colours) % Colours;
    }
}
