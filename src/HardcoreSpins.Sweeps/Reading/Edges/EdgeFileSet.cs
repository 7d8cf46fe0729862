using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Finds the edge files that a sweep names: among those that its source holds, or else on the disk.</summary>
/// <param name="findStored">Is asked for a path that leads to no file: see <see cref="FileReading.FindStored"/>.</param>
internal sealed class EdgeFileSet(
    SweepSource source, WarningList warnings, Func<string, (EdgeFile File, string Directory)?> findStored)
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

    /// <summary>Where a relative path may lead: from the sweep file's directory, and then from the working directory.</summary>
    private static string[] PlacesOf(Scalar path, string sweepFile)
    {
        var written = path.Text;
        if (string.IsNullOrWhiteSpace(written) || written.Any(char.IsControl))
            throw path.Place.Error("edges needs a file's path or a list of edges. In a path, write / for each \\");
        if (written.StartsWith("~/", StringComparison.Ordinal))
            written = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), written[2..]);
        var besideSweep = Path.Combine(Path.GetDirectoryName(sweepFile) ?? "", written);
        return Path.GetFullPath(besideSweep) == Path.GetFullPath(written) ? [besideSweep] : [besideSweep, written];
    }

    private EdgeFile ReadFromDisk(Scalar path)
    {
        if (source.IsSelfContained)
            throw path.Place.Error($"the edges of {Place.Quote(path.Text)} did not come with the sweep");
        var places = PlacesOf(path, source.FileName);
        if (Array.FindAll(places, Path.Exists) is not [var found, .. var passedOver])
            return StandInFor(path, missing: $"there is no edge file {string.Join(" or ", places)}");
        if (passedOver is [var other])
            warnings.Add(path.Place, $"this reads {found}, and not the {other} in the working directory");
        var text = EdgeFileText.Read(found, path.Place);
        return EdgeFile.Of(path.Text, new EdgeFileReader(found, warnings).Read(text));
    }

    /// <summary>The command that began a run also resumes it, even if the edge file has gone since.</summary>
    private EdgeFile StandInFor(Scalar path, string missing)
    {
        var (stored, directory) = findStored(path.Text) ?? throw path.Place.Error(missing);
        warnings.Add(path.Place, $"{missing}, so this takes the edges that the run in {directory} has stored");
        return stored;
    }
}
