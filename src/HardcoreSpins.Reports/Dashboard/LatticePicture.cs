namespace HardcoreSpins.Reports.Dashboard;

/// <summary>A vortex on a face of cell (x, y).</summary>
/// <param name="Charge">The turns that the spins make round it, anticlockwise in a picture whose rows go down.</param>
/// <param name="Face">Its place in <see cref="CellPicture.Faces"/>.</param>
internal readonly record struct Vortex(int X, int Y, int Charge, int Face);

/// <summary>A lattice, or the first plane of a box, small enough to send.</summary>
/// <param name="Stride">The picture holds one cell in so many along each axis.</param>
/// <param name="Hues">
/// Each spin's direction in its first two components, in 256ths of a turn: row by row, with a row for each site of the cell.
/// </param>
/// <param name="Staggered">Whether one sublattice is turned by π, as it is for an unfrustrated exclusion model.</param>
/// <param name="Vortices">Empty where there are too many to tell apart.</param>
/// <param name="Lengths">For more than two components, how much of each spin lies in the first two, from 0 to 255.</param>
internal sealed record LatticePicture(
    long Steps, int Columns, int Rows, int Stride, byte[] Hues, bool Staggered, long VortexCount, IReadOnlyList<Vortex> Vortices,
    byte[]? Lengths, bool HasVortices, bool IsSlice, CellPicture Cell)
{
    private const int MostPixels = 512;
    private const int MostVortices = 2000;

    public static LatticePicture Of(Lattice lattice, long steps)
    {
        var (model, width, length) = (lattice.Point.Model, lattice.Size.Width, lattice.Size.Length);
        var (stride, basis) = ((Math.Max(width, length) + MostPixels - 1) / MostPixels, model.Geometry.Basis.Count);
        var (columns, rows) = ((width + stride - 1) / stride, (length + stride - 1) / stride);
        var hues = new byte[columns * rows * basis];
        var lengths = model.IsVector ? new byte[hues.Length] : null;
        for (var i = 0; i < hues.Length; i++)
        {
            var (x, row) = (i % columns * stride, i / columns / basis * stride * basis + i / columns % basis);
            if (lengths is null)
                hues[i] = (byte)(256UL * lattice[x, row] / lattice.Ring.Size);
            else
                (hues[i], lengths[i]) = Shadow(lattice.Spin(x, row), lattice.IsTurned(x, row) ? -1 : 1);
        }

        var hasVortices = model is { IsVector: false, IsFrustrated: false };
        var (count, vortices) = hasVortices && !model.ForbidsDefects ? FindVortices(lattice) : (0, []);
        return new LatticePicture(
            steps, columns, rows, stride, hues, model is { Sense: Sense.Exclusion, IsFrustrated: false }, count, vortices,
            lengths, hasVortices, lattice.Size.Height > 1, CellPicture.Of(model.Geometry));
    }

    private static (byte Hue, byte Length) Shadow(double[] spin, int sign) => (
        (byte)(int)Math.Floor(256 * Math.Atan2(sign * spin[1], sign * spin[0]) / Math.Tau),
        (byte)Math.Round(255 * double.Hypot(spin[0], spin[1])));

    private static (long Count, List<Vortex> Marked) FindVortices(Lattice lattice)
    {
        var (ring, map, width) = (lattice.Ring, lattice.Sites, lattice.Size.Width);
        var (count, marked) = (0L, new List<Vortex>());
        foreach (var (index, face) in CellPicture.FlatFaces(map.Geometry).Index())
        {
            uint[][] rows = [.. face.Select(_ => new uint[width])];
            int[] shifts = [.. face.Select(corner => corner.X + width)];
            for (var y = 0; y < lattice.Size.Length; y++)
            {
                for (var corner = 0; corner < rows.Length; corner++)
                    lattice.ReadRow(map.Step(0, y * map.Geometry.Basis.Count, face[corner]).Row, rows[corner]);
                for (var x = 0; x < width; x++)
                {
                    // Rows go down in the picture, which reverses the sense of a face.
                    var (winding, from) = (0L, rows[^1][(x + shifts[^1]) % width]);
                    for (var corner = 0; corner < rows.Length; corner++)
                        winding += ring.Difference(from, from = rows[corner][(x + shifts[corner]) % width]);
                    if (winding != 0 && ++count <= MostVortices)
                        marked.Add(new Vortex(x, y, (int)(winding / (long)ring.Size), index));
                }
            }
        }
        return (count, count <= MostVortices ? marked : []);
    }
}
