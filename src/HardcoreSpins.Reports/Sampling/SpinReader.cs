using System.Runtime.CompilerServices;

namespace HardcoreSpins.Reports;

/// <summary>
/// Reads all of a lattice's true spins as unit vectors, site after site. It agrees with <see cref="Lattice.Spin"/> to 10⁻¹⁵, but
/// takes a few nanoseconds a site, since it must keep up with the moves. Its bits are the same on every machine.
/// </summary>
internal sealed class SpinReader
{
    // An XY spin's highest bits, rounded, choose an entry of the table. The rest is an angle below π/1024.
    private const int TableBits = 10;
    private const int RestBits = 32 - TableBits;
    private const double RadiansPerUnit = Math.Tau / (1L << 32);

    private readonly Lattice _lattice;
    private readonly uint[] _row;
    private readonly double[] _vectors;

    // The directions of the table for XY spins, and of each point of the ring for clock spins.
    private readonly (double Sin, double Cos)[] _directions;

    // The sites whose spins are held turned by π.
    private readonly int[] _turned;

    // The sites that dilution has taken. The lattice holds a spin there all the same, which means nothing.
    private readonly int[] _missing;

    public SpinReader(Lattice lattice)
    {
        var model = lattice.Point.Model;
        var width = lattice.Sites.Width;
        _lattice = lattice;
        _row = new uint[width];
        _vectors = new double[lattice.Point.Sites * model.Components];
        var directions = model.IsClock ? (int)lattice.Ring.Size : 1 << TableBits;
        _directions = [.. Enumerable.Range(0, directions).Select(index => Trig.SinCosOfTurns((double)index / directions))];

        var sites = Enumerable.Range(0, lattice.Point.Sites);
        _turned = [.. sites.Where(site => lattice.IsTurned(site % width, site / width))];
        _missing = model.Geometry.SiteDilution > 0 ? [.. sites.Where(site => !lattice.Graph.IsPresent(site))] : [];
    }

    /// <summary>The lattice's spins as they are now, with 0 for a missing site. The next call overwrites the array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] ReadVectors()
    {
        var model = _lattice.Point.Model;
        var components = model.Components;
        var rowLength = _row.Length * components;
        for (var row = 0; row < _lattice.Sites.Rows; row++)
        {
            var vectors = _vectors.AsSpan(row * rowLength, rowLength);
            if (model.IsVector)
                ReadVectorRow(row, components, vectors);
            else if (model.IsClock)
                ReadClockRow(row, vectors);
            else
                ReadXYRow(row, vectors);
        }
        foreach (var site in _turned)
        {
            foreach (ref var component in _vectors.AsSpan(site * components, components))
                component = -component;
        }
        foreach (var site in _missing)
            _vectors.AsSpan(site * components, components).Clear();
        return _vectors;
    }

    /// <summary>Each clock spin's state k, whose angle is 2πk/N.</summary>
    public int[] ReadStates()
    {
        var n = _lattice.Point.Model.N!.Value;
        int[] states =
            [.. SiteTables.Sites(_lattice.Sites).Select(site => (int)Math.Round(n * _lattice.Direction(site.X, site.Row)))];
        foreach (var site in _missing)
            states[site] = SpinsExport.MissingState;
        return states;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadVectorRow(int row, int components, Span<double> vectors)
    {
        for (var x = 0; x < _row.Length; x++)
            _lattice.ReadStaggered(x, row, vectors.Slice(x * components, components));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadClockRow(int row, Span<double> vectors)
    {
        _lattice.ReadRow(row, _row);
        for (var x = 0; x < _row.Length; x++)
            (vectors[2 * x + 1], vectors[2 * x]) = _directions[_row[x]];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadXYRow(int row, Span<double> vectors)
    {
        var spins = _row;
        var directions = _directions;
        _lattice.ReadRow(row, spins);
        for (var x = 0; x < spins.Length; x++)
        {
            // Both wrap round at a whole turn.
            var entry = (spins[x] + (1u << (RestBits - 1))) >> RestBits;
            var rest = (int)(spins[x] - (entry << RestBits)) * RadiansPerUnit;

            // Taylor series, whose next terms are below 10⁻¹⁷.
            var square = rest * rest;
            var restSin = rest * (1 - square * (1.0 / 6 - square * (1.0 / 120)));
            var restCos = 1 - square * (1.0 / 2 - square * (1.0 / 24));

            var (sin, cos) = directions[entry];
            vectors[2 * x] = cos * restCos - sin * restSin;
            vectors[2 * x + 1] = sin * restCos + cos * restSin;
        }
    }
}
