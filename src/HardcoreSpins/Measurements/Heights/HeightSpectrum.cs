namespace HardcoreSpins;

/// <summary>
/// The stiffness from the structure factor. A Gaussian surface has k̂²S(k) = 1/K at every k, and the lattice adds a term in k̂²,
/// so a straight line through the long waves gives 1/K at k = 0.
/// </summary>
internal sealed class HeightSpectrum
{
    // Waves shorter than this feel the term in k̂⁴.
    private const int ShortestWave = 8;

    private readonly int _length;
    private readonly double[] _interceptWeights;

    public HeightSpectrum(Point point)
    {
        _length = point.Size.Length;
        Slots = new(point);
        (CellArea, RowSpacing) = CellOf(point.Model.Geometry);
        TurnSquared = HeightField.Turn(point.Model) * HeightField.Turn(point.Model);

        // Every wave has the same relative noise, so the least-squares intercept is a fixed combination of them.
        var waves = Math.Min(Math.Max(2, _length / ShortestWave), Slots.Modes);
        double[] k2 = [.. Enumerable.Range(1, waves).Select(LatticeK2)];
        var centre = k2.Sum(x => x) / waves;
        var spread = k2.Sum(x => (x - centre) * (x - centre));
        _interceptWeights = [.. k2.Select(x => 1.0 / waves - (waves > 1 ? centre * (x - centre) / spread : 0))];
    }

    public HeightSlots Slots { get; }

    /// <summary>Takes a squared height from turns, as the bins hold it, to the model's own unit.</summary>
    public double TurnSquared { get; }

    /// <summary>Both k and S(k) are taken in space, with the cell's edge along the length as the unit.</summary>
    public double CellArea { get; }

    /// <summary>The distance between two rows of cells, which is below 1 for a slanted cell.</summary>
    public double RowSpacing { get; }

    /// <summary>On unequal sides only one direction is measured, which does not tell the others unless they are alike.</summary>
    public static bool GivesStiffness(Point point) => point.Size.IsSquare || TorusFrame.ExistsFor(point.Model.Geometry);

    /// <summary>k̂² = 4 sin²(k/2), at k = 2πn/L.</summary>
    public double LatticeK2(int n)
    {
        var sin = Trig.SinCosOfTurns(0.5 * n / _length).Sin;
        return 4 * sin * sin;
    }

    public double Stiffness(ISlotMeans means) => Math.Tau / (TurnSquared * Eta(means));

    /// <summary>η = 2π/(N²K). Where the stiffness depends on the direction, K is the root of its tensor's determinant.</summary>
    public double Eta(ISlotMeans means)
    {
        if (!Slots.HasThreeDirections)
            return Math.Tau * Intercept(means, Slots.SlopePower) / CellArea;

        // In units of the cell's edges, a wave that makes (m, n) turns has the stiffness K_xx m² + 2 K_xy mn + K_yy n².
        var alongX = 1 / Intercept(means, Slots.SlopePowerAlongX);
        var alongY = 1 / Intercept(means, Slots.SlopePower);
        var mixed = (1 / Intercept(means, Slots.SlopePowerDiagonal) - alongX - alongY) / 2;
        return Math.Tau / Math.Sqrt(alongX * alongY - mixed * mixed);
    }

    private static (double Area, double RowSpacing) CellOf(Geometry geometry)
    {
        if (TorusFrame.ExistsFor(geometry))
            return (TorusFrame.Of(geometry).Area, TorusFrame.Of(geometry).Area);
        var across = CellAlgebra.Length(geometry.CellVectors[0]);
        var unit = CellAlgebra.Length(geometry.CellVectors[1]);
        return (geometry.CellArea / (unit * unit), geometry.CellArea / (across * unit));
    }

    private double Intercept(ISlotMeans means, Range slopePower)
    {
        var intercept = 0.0;
        for (var i = 0; i < _interceptWeights.Length; i++)
            intercept += _interceptWeights[i] * means[slopePower.Start.Value + i];
        return intercept;
    }
}
