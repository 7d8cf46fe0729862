namespace HardcoreSpins;

/// <summary>The sites and bonds that one lattice of spins has, in the forms that the kernels need.</summary>
/// <param name="original">A sample of the same lattice and size, whose sites and bonds this one shares.</param>
internal sealed class LatticeSample(Point point, Disorder disorder = default, LatticeSample? original = null)
{
    public Point Point => point;

    /// <summary>Null for a lattice that has all its bonds, and for a graph.</summary>
    public BondMask? Mask { get; } = original?.Mask ?? BondMask.Of(point, disorder);

    /// <summary>Made when it is first asked for: a large whole lattice could not afford it, and never asks.</summary>
    public SiteGraph Graph => field ??= original?.Graph ?? ListSites();

    public long BondCount =>
        point.Model.Geometry.IsWhole ? (long)point.Size.Sites * point.Model.Geometry.Bonds.Count : Graph.BondCount;

    public int PresentSites => point.Model.Geometry.SiteDilution > 0 ? Graph.PresentSites : point.Sites;

    /// <summary>The share of the sites that are present.</summary>
    public double PresentShare => point.Model.Geometry.SiteDilution > 0 ? (double)Graph.PresentSites / point.Sites : 1;

    private SiteGraph ListSites() =>
        point.Model.Geometry.IsGraph ? SiteGraph.Of(point, disorder) : SiteGraph.OfCells(point, Mask);
}
