namespace HardcoreSpins.Reports.Dashboard;

/// <summary>A vortex in the plaquette between sites (x, y) and (x + 1, y + 1).</summary>
/// <param name="Charge">The turns that the spins make round it, anticlockwise in a picture whose rows go down.</param>
internal readonly record struct Vortex(int X, int Y, int Charge);

/// <summary>A lattice, small enough to send.</summary>
/// <param name="Stride">The picture holds one site in so many along each axis.</param>
/// <param name="Hues">Row by row, each spin in 256ths of a turn.</param>
/// <param name="Staggered">Whether one sublattice is turned by π, as it is for an exclusion model.</param>
/// <param name="Vortices">Empty where there are too many to tell apart.</param>
internal sealed record LatticePicture(
    long Steps, int Columns, int Rows, int Stride, byte[] Hues, bool Staggered, long VortexCount, IReadOnlyList<Vortex> Vortices)
{
    private const int MostPixels = 512;
    private const int MostVortices = 2000;

    public static LatticePicture Of(Lattice lattice, long steps)
    {
        var (width, length) = (lattice.Size.Width, lattice.Size.Length);
        var stride = (Math.Max(width, length) + MostPixels - 1) / MostPixels;
        var (columns, rows) = ((width + stride - 1) / stride, (length + stride - 1) / stride);
        var hues = new byte[columns * rows];
        for (var i = 0; i < hues.Length; i++)
            hues[i] = (byte)(256UL * lattice[i % columns * stride, i / columns * stride] / lattice.Ring.Size);

        var (count, vortices) = lattice.Point.Model.ForbidsDefects ? (0, []) : FindVortices(lattice);
        return new LatticePicture(
            steps, columns, rows, stride, hues, lattice.Point.Model.Sense == Sense.Exclusion, count, vortices);
    }

    private static (long Count, List<Vortex> Marked) FindVortices(Lattice lattice)
    {
        var (ring, width, length) = (lattice.Ring, lattice.Size.Width, lattice.Size.Length);
        var (count, marked) = (0L, new List<Vortex>());
        uint[] row = new uint[width], below = new uint[width];
        lattice.ReadRow(0, row);
        for (var y = 0; y < length; y++, (row, below) = (below, row))
        {
            lattice.ReadRow((y + 1) % length, below);
            for (var x = 0; x < width; x++)
            {
                var right = x + 1 == width ? 0 : x + 1;
                var winding = (long)ring.Difference(below[x], row[x]) + ring.Difference(below[right], below[x])
                    - ring.Difference(below[right], row[right]) - ring.Difference(row[right], row[x]);
                if (winding != 0 && ++count <= MostVortices)
                    marked.Add(new Vortex(x, y, Math.Sign(winding)));
            }
        }
        return (count, count <= MostVortices ? marked : []);
    }
}
