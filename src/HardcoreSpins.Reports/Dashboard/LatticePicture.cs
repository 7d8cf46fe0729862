namespace HardcoreSpins.Reports.Dashboard;

/// <summary>A vortex on a face of cell (x, y).</summary>
/// <param name="Charge">The turns that the spins make round it, anticlockwise in a picture whose rows go down.</param>
/// <param name="Face">Its place in <see cref="CellPicture.Faces"/>.</param>
internal readonly record struct VortexMark(int X, int Y, int Charge, int Face);

/// <summary>A lattice, or the first plane of a box, small enough to send.</summary>
/// <param name="Stride">The picture holds one cell in so many along each axis.</param>
/// <param name="Hues">
/// Each spin's direction in its first two components, in 256ths of a turn: row by row, with a row for each site of the cell.
/// </param>
/// <param name="Staggered">Whether one sublattice is turned by π, as it is for an unfrustrated exclusion model.</param>
/// <param name="Vortices">Empty where there are too many to tell apart.</param>
/// <param name="Lengths">For more than two components, how much of each spin lies in the first two, from 0 to 255.</param>
internal sealed record LatticePicture(
    long Steps, int Columns, int Rows, int Stride, byte[] Hues, bool Staggered, long VortexCount,
    IReadOnlyList<VortexMark> Vortices, byte[]? Lengths, bool HasVortices, bool IsSlice, CellPicture Cell)
{
    private const int MostPixels = 512;
    private const int MostVortices = 2000;

    public static LatticePicture Of(Lattice lattice, long steps)
    {
        var model = lattice.Point.Model;
        var size = lattice.Size;
        var sitesPerCell = model.Geometry.Basis.Count;
        var stride = DivideRoundingUp(Math.Max(size.Width, size.Length), MostPixels);
        var columns = DivideRoundingUp(size.Width, stride);
        var rows = DivideRoundingUp(size.Length, stride);
        var hues = new byte[columns * rows * sitesPerCell];
        var lengths = model.IsVector ? new byte[hues.Length] : null;
        for (var pixel = 0; pixel < hues.Length; pixel++)
        {
            var (line, column) = Math.DivRem(pixel, columns);
            var (cellRow, site) = Math.DivRem(line, sitesPerCell);
            var x = column * stride;
            var row = cellRow * stride * sitesPerCell + site;
            if (lengths is null)
                hues[pixel] = (byte)(256UL * lattice[x, row] / lattice.Ring.Size);
            else
                (hues[pixel], lengths[pixel]) = Projection(lattice.Spin(x, row), sign: lattice.IsTurned(x, row) ? -1 : 1);
        }

        var isStaggered = model is { Sense: Sense.Exclusion, IsFrustrated: false };
        var hasVortices = model is { IsVector: false, IsFrustrated: false };
        var (count, marks) = hasVortices && !model.ForbidsDefects ? FindVortices(lattice) : (0, []);
        return new LatticePicture(
            steps, columns, rows, stride, hues, isStaggered, count, marks, lengths, hasVortices, IsSlice: size.Height > 1,
            CellPicture.Of(model.Geometry));
    }

    private static int DivideRoundingUp(int dividend, int divisor) => (dividend + divisor - 1) / divisor;

    /// <summary>The direction and the length of a spin's first two components.</summary>
    private static (byte Hue, byte Length) Projection(double[] spin, int sign)
    {
        var hue = (int)Math.Floor(256 * Math.Atan2(sign * spin[1], sign * spin[0]) / Math.Tau);
        var length = Math.Round(255 * double.Hypot(spin[0], spin[1]));
        return ((byte)hue, (byte)length);
    }

    private static (long Count, VortexMark[] Marks) FindVortices(Lattice lattice)
    {
        var finder = new VortexFinder(lattice.Point, CellPicture.FlatFaces(lattice.Sites.Geometry), MostVortices);
        finder.SearchPlane(lattice, plane: 0, LatticeFactory.Best);
        if (finder.Count > MostVortices)
            return (finder.Count, []);

        // Rows go down in the picture, which reverses the sense of a face.
        var marks = finder.Listed.ToArray().Select(vortex => new VortexMark(vortex.X, vortex.Y, -vortex.Charge, vortex.Face));
        return (finder.Count, [.. marks.OrderBy(mark => mark.Face)]);
    }
}
