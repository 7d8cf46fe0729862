namespace HardcoreSpins;

/// <summary>The sites and bonds that one lattice of spins has, in the forms that the kernels need.</summary>
internal sealed class LatticeSample(Point point, Disorder disorder = default)
{
    public Point Point => point;

    /// <summary>Null for a lattice that has all its bonds, and for a graph.</summary>
    public BondMask? Mask { get; } = BondMask.Of(point, disorder);

    /// <summary>Made when it is first asked for: a large whole lattice could not afford it, and never asks.</summary>
    public SiteGraph Graph =>
        field ??= point.Model.Geometry.IsGraph ? SiteGraph.Of(point, disorder) : SiteGraph.OfCells(point, Mask);

    public long BondCount =>
        point.Model.Geometry.IsWhole ? (long)point.Size.Sites * point.Model.Geometry.Bonds.Count : Graph.BondCount;

    public int PresentSites => point.Model.Geometry.SiteDilution > 0 ? Graph.PresentSites : point.Sites;

    /// <summary>The share of the sites that are present.</summary>
    public double PresentShare => point.Model.Geometry.SiteDilution > 0 ? (double)Graph.PresentSites / point.Sites : 1;
}
