using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Finds the edge files that a sweep names: among those that its source holds, or else on the disk.</summary>
internal sealed class EdgeFileSet(SweepSource source, WarningList warnings)
{
    private readonly List<EdgeFile> _used = [];

    /// <summary>Each file that was asked for, once, in that order.</summary>
    public IReadOnlyList<EdgeFile> Used => _used;

    public Geometry GraphIn(Scalar path)
    {
        var file = _used.Find(used => used.Path == path.Text);
        if (file is null)
        {
            file = source.EdgeFiles.FirstOrDefault(held => held.Path == path.Text) ?? ReadFromDisk(path);
            _used.Add(file);
            if (_used.Sum(used => (long)used.Edges.Length) > SweepLimits.StoredEdgeBytes)
            {
                throw path.Place.Error($"with this file the sweep's graphs take over {SweepLimits.StoredEdgeBytes >> 20} MB to "
                    + "store, which is the limit: put some in another sweep");
            }
        }
        return Values.At(path.Place, file.ToGeometry);
    }

    private EdgeFile ReadFromDisk(Scalar path)
    {
        if (source.IsSelfContained)
            throw path.Place.Error($"the edges of {Place.Quote(path.Text)} did not come with the sweep");
        var found = Locate(path);
        var text = EdgeFileText.Read(found, path.Place);
        return EdgeFile.Of(path.Text, new EdgeFileReader(found, warnings).Read(text));
    }

    /// <summary>A relative path leads from the sweep file's directory, or failing that from the working directory.</summary>
    private string Locate(Scalar path)
    {
        var written = path.Text;
        if (string.IsNullOrWhiteSpace(written) || written.Any(char.IsControl))
            throw path.Place.Error("edges needs a file's path or a list of edges. In a path, write / for each \\");
        if (written.StartsWith("~/", StringComparison.Ordinal))
            written = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), written[2..]);

        var besideSweep = Path.Combine(Path.GetDirectoryName(source.FileName) ?? "", written);
        var isOnePlace = Path.GetFullPath(besideSweep) == Path.GetFullPath(written);
        if (Path.Exists(besideSweep))
        {
            if (!isOnePlace && Path.Exists(written))
                warnings.Add(path.Place, $"this reads {besideSweep}, and not the {written} in the working directory");
            return besideSweep;
        }
        if (Path.Exists(written))
            return written;
        var elsewhere = isOnePlace ? "" : $", nor {written} in the working directory";
        throw path.Place.Error($"there is no edge file {besideSweep}{elsewhere}");
    }
}
