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
        Slots = new(point.Size);
        CellArea = point.Model.Geometry.CellArea;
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

    /// <summary>Below 1 for a slanted cell, whose rows are closer by as much. Both k and S(k) are taken in space.</summary>
    public double CellArea { get; }

    /// <summary>k̂² = 4 sin²(k/2), at k = 2πn/L.</summary>
    public double LatticeK2(int n)
    {
        var sin = Trig.SinCosOfTurns(0.5 * n / _length).Sin;
        return 4 * sin * sin;
    }

    public double Stiffness(ISlotMeans means) => Math.Tau / (TurnSquared * Eta(means));

    /// <summary>η = 2π/(N²K).</summary>
    public double Eta(ISlotMeans means)
    {
        var intercept = 0.0;
        for (var i = 0; i < _interceptWeights.Length; i++)
            intercept += _interceptWeights[i] * means[HeightSlots.FirstSlopePower + i];
        return Math.Tau * intercept / CellArea;
    }
}
