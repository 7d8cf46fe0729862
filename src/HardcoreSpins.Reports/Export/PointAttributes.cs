using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;
using PureHDF;

namespace HardcoreSpins.Reports;

/// <summary>
/// What an HDF5 group says of its point. The group's name holds no text of the user's, so only these name the lattice.
/// </summary>
internal static class PointAttributes
{
    public static void AddTo(H5Group group, SweepPoint point)
    {
        var geometry = point.Point.Model.Geometry;
        IEnumerable<(string Name, object? Cell)> attributes =
        [
            .. ResultTables.PointColumns.Zip(ResultTables.Cells(point.Point)),
            .. ResultTables.LatticeColumns.Zip(ResultTables.LatticeCells(point.Point)),
            .. Provenance.ScheduleColumns.Zip(Provenance.Cells(point)),
            .. ResultTables.DilutionColumns.Zip(ResultTables.DilutionCells(geometry)),
            ("samples", geometry.HasDisorder ? point.Replicas : null),
            ("open", geometry.Open == Axes.None ? null : Provenance.Lower(geometry.Open).Replace(",", "")),
        ];
        foreach (var (name, cell) in attributes.Where(attribute => attribute.Cell is not null))
            group.Attributes[name] = cell!;
    }
}
