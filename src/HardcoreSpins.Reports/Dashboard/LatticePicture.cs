namespace HardcoreSpins.Reports.Dashboard;

/// <summary>A vortex on a face of cell (x, y).</summary>
/// <param name="Charge">The turns that the spins make round it, anticlockwise in a picture whose rows go down.</param>
/// <param name="Face">Its place in <see cref="CellPicture.Faces"/>.</param>
internal readonly record struct VortexMark(int X, int Y, int Charge, int Face);

/// <summary>How the page is to arrange the sites of a picture.</summary>
internal enum Arrangement
{
    /// <summary>In columns and rows of the cell.</summary>
    Cells,

    /// <summary>At the places of the network: those of a graph.</summary>
    Graph,

    /// <summary>At the places of the network: those of a lattice in one dimension, bent into a ring.</summary>
    Ring,

    /// <summary>
    /// A tile for each, in lines, by their numbers: a graph or a lattice in one dimension that is too large for places.
    /// </summary>
    List,
}

/// <summary>A lattice, or the first layer of a box's cells, small enough to send.</summary>
/// <param name="Stride">The picture holds one cell in so many along each axis, or in a list one site in so many.</param>
/// <param name="Hues">
/// Each spin's direction in its first two components, in 256ths of a turn: row by row, with a row for each site of the cell.
/// </param>
/// <param name="Lengths">For more than two components, how much of each spin lies in the first two, from 0 to 255.</param>
internal sealed record LatticePicture(int Columns, int Rows, int Stride, byte[] Hues, byte[]? Lengths, CellPicture Cell)
{
    private const int MostPixels = 512;
    private const int MostSites = 3 * MostPixels * MostPixels;
    private const int MostVortices = 2000;

    // The page has no room to draw the bonds of more sites.
    private const int MostSitesWithBonds = 20_000;

    // Stands for a tile after the end of a list.
    private const int NoSite = -1;

    public long Steps { get; init; }

    public Arrangement Arrangement { get; init; }

    /// <summary>Whether one sublattice is turned by π, as it is for an unfrustrated exclusion model.</summary>
    public bool Staggered { get; init; }

    public bool IsSlice { get; init; }

    /// <summary>Whether the sites and bonds are one sample of many.</summary>
    public bool IsSample { get; init; }

    public bool HasVortices { get; init; }

    public long VortexCount { get; init; }

    /// <summary>Empty where there are too many to tell apart.</summary>
    public IReadOnlyList<VortexMark> Vortices { get; init; } = [];

    /// <summary>For each hue, 1 if its site is there and 0 if not. Null if all are.</summary>
    public byte[]? PresentSites { get; init; }

    /// <summary>
    /// The same for each of the cell's bonds, cell after cell. Null for a whole lattice, and where bonds are too small to draw.
    /// </summary>
    public byte[]? PresentBonds { get; init; }

    public NetworkPicture? Network { get; init; }

    public static LatticePicture Of(Lattice lattice, long steps)
    {
        var model = lattice.Point.Model;
        var picture = model.Geometry.Dimensions >= 2 ? OfCells(lattice) : OfLineOrGraph(lattice);
        var hasVortices = model is { IsVector: false, IsFrustrated: false, Geometry.Faces.Count: > 0 };
        var (count, marks) = hasVortices && !model.ForbidsDefects ? FindVortices(lattice) : (0, []);
        return picture with
        {
            Steps = steps,
            Staggered = model is { Sense: Sense.Exclusion, IsFrustrated: false },
            IsSlice = lattice.Size.Height > 1,
            IsSample = model.Geometry.HasDisorder,
            HasVortices = hasVortices,
            VortexCount = count,
            Vortices = marks,
        };
    }

    private static LatticePicture OfCells(Lattice lattice)
    {
        var geometry = lattice.Sites.Geometry;
        var size = lattice.Size;
        var sitesPerCell = geometry.Basis.Count;
        var stride = DivideRoundingUp(Math.Max(size.Width, size.Length), MostPixels);
        while ((long)DivideRoundingUp(size.Width, stride) * DivideRoundingUp(size.Length, stride) * sitesPerCell > MostSites)
            stride++;
        var columns = DivideRoundingUp(size.Width, stride);
        var rows = DivideRoundingUp(size.Length, stride);
        int[] sites =
        [
            .. from row in Enumerable.Range(0, rows)
               from basis in Enumerable.Range(0, sitesPerCell)
               from column in Enumerable.Range(0, columns)
               select (row * stride * sitesPerCell + basis) * size.Width + column * stride,
        ];
        var showsBonds = stride == 1 && sites.Length <= MostSitesWithBonds;
        return OfSites(lattice, sites, columns, rows, stride, CellPicture.Of(geometry)) with
        {
            PresentBonds = showsBonds && lattice.Mask is { } mask ? BondsOfFirstLayer(lattice, mask) : null,
        };
    }

    private static LatticePicture OfLineOrGraph(Lattice lattice)
    {
        var count = lattice.Point.Sites;
        var tile = CellPicture.Of(Geometry.Square);
        if (NetworkPicture.Of(lattice) is { } network)
        {
            return OfSites(lattice, [.. Enumerable.Range(0, count)], columns: count, rows: 1, stride: 1, tile) with
            {
                Arrangement = lattice.Sites.Geometry.IsGraph ? Arrangement.Graph : Arrangement.Ring,
                Network = network,
            };
        }

        var stride = DivideRoundingUp(count, MostPixels * MostPixels);
        var shown = DivideRoundingUp(count, stride);
        var columns = (int)Math.Ceiling(Math.Sqrt(shown));
        var rows = DivideRoundingUp(shown, columns);
        int[] sites = [.. Enumerable.Range(0, columns * rows).Select(place => place < shown ? place * stride : NoSite)];
        return OfSites(lattice, sites, columns, rows, stride, tile) with { Arrangement = Arrangement.List };
    }

    /// <param name="sites">Their numbers, in the order of the hues.</param>
    private static LatticePicture OfSites(Lattice lattice, int[] sites, int columns, int rows, int stride, CellPicture cell)
    {
        var model = lattice.Point.Model;
        var hues = new byte[sites.Length];
        var present = new byte[sites.Length];
        var lengths = model.IsVector ? new byte[sites.Length] : null;
        foreach (var (place, site) in sites.Index())
        {
            if (site == NoSite || (model.Geometry.SiteDilution > 0 && !lattice.Graph.IsPresent(site)))
                continue;
            present[place] = 1;
            var (row, x) = Math.DivRem(site, lattice.Size.Width);
            if (lengths is null)
                hues[place] = (byte)(256UL * lattice[x, row] / lattice.Ring.Size);
            else
                (hues[place], lengths[place]) = Projection(lattice.Spin(x, row), sign: lattice.IsTurned(x, row) ? -1 : 1);
        }
        return new(columns, rows, stride, hues, lengths, cell) { PresentSites = present.Contains((byte)0) ? present : null };
    }

    private static byte[] BondsOfFirstLayer(Lattice lattice, BondMask mask)
    {
        var geometry = lattice.Sites.Geometry;
        var bonds = CellPicture.FlatBonds(geometry);
        return
        [
            .. from y in Enumerable.Range(0, lattice.Size.Length)
               from x in Enumerable.Range(0, lattice.Size.Width)
               from bond in bonds
               select Convert.ToByte(BondMask.Has(mask.Bonds(y * geometry.Basis.Count + bond.From, bond.To), x)),
        ];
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
