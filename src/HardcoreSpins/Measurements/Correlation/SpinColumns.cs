using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// Reads the staggered spins along the length, a column at a time. A sheet is the sites of one plane that have the same place in
/// their cells, and a column is those of a sheet that have the same x.
/// </summary>
internal sealed class SpinColumns(Point point, ColumnSample sample)
{
    // A step samples one plane of a box in so many.
    private const int PlaneSpacing = 4;

    private readonly Torus _size = point.Size;
    private readonly int _sitesPerCell = point.Model.Geometry.Basis.Count;

    /// <summary>Each component of the spins along the column that was read last.</summary>
    public double[][] Components { get; } = [.. Enumerable.Range(0, point.Model.Components).Select(_ => sample.NewSeries())];

    /// <summary>The sheets that a step samples.</summary>
    public int Sheets => (_size.Height + PlaneSpacing - 1) / PlaneSpacing * _sitesPerCell;

    public int DrawFirstPlane(ref RandomStream random) => _size.Height > 1 ? (int)random.NextBelow((ulong)_size.Height) : 0;

    /// <summary>The row of the lattice in which one of a step's sheets begins.</summary>
    public int FirstRow(int firstPlane, int sheet)
    {
        var plane = (firstPlane + sheet / _sitesPerCell * PlaneSpacing) % _size.Height;
        return plane * _size.Length * _sitesPerCell + sheet % _sitesPerCell;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Lattice lattice, int x, int firstRow)
    {
        var components = Components;
        var turnsPerUnit = 1.0 / lattice.Ring.Size;
        Span<double> spin = stackalloc double[components.Length];
        for (int y = 0, row = firstRow; y < _size.Length; y++, row += _sitesPerCell)
        {
            if (spin.Length > 2)
                lattice.ReadStaggered(x, row, spin);
            else
            {
                // Turning every spin by a half keeps the angle where the half-angle sine is accurate.
                var turns = lattice[x, row] * turnsPerUnit - 0.5;
                var halfSin = HalfAngle.Sin(turns);
                var halfCos = HalfAngle.Sin(0.5 - Math.Abs(turns));
                spin[0] = 1 - 2 * halfSin * halfSin;
                spin[1] = 2 * halfSin * halfCos;
            }
            for (var component = 0; component < spin.Length; component++)
                components[component][y] = spin[component];
        }
    }
}
