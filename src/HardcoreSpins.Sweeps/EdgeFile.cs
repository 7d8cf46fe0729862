using System.Runtime.CompilerServices;
using MessagePack;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// The graph of an edge file, as a run stores it and as it travels between nodes. Files that differ only in their layout, or in
/// the order of their lines, give the same bytes.
/// </summary>
/// <param name="path">As the sweep file spells it.</param>
/// <param name="edges">
/// Sorted, with two numbers for each edge: how far its lower site lies beyond that of the edge before, and how far its higher
/// site lies beyond its lower one. Each is written seven bits to a byte, as <see cref="BinaryWriter"/> does.
/// </param>
[MessagePackObject]
internal sealed class EdgeFile(string path, int sites, byte[] edges)
{
    // Keeps an unpacked geometry alive while its graph is in use, also where that is only under another name or diluted.
    private static readonly ConditionalWeakTable<SiteGraph, Geometry> InUse = [];

    // A sweep is parsed several times as it starts. But a pool holds the files of all its sweeps, and must not hold their graphs.
    [IgnoreMember]
    private readonly WeakReference<Geometry?> _unpacked = new(null);

    [Key(0)]
    public string Path => path;

    [Key(1)]
    public int Sites => sites;

    [Key(2)]
    public byte[] Edges => edges;

    /// <param name="geometry">A graph that was given as a list.</param>
    public static EdgeFile Of(string path, Geometry geometry)
    {
        var graph = geometry.ListedGraph!;
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        var previous = 0;
        foreach (var (site, other) in graph.Bonds())
        {
            writer.Write7BitEncodedInt(site - previous);
            writer.Write7BitEncodedInt(other - site);
            previous = site;
        }
        var file = new EdgeFile(path, graph.Sites, bytes.ToArray());
        file.Remember(geometry);
        return file;
    }

    /// <summary>Tells lists of files apart by their paths and graphs.</summary>
    public static ulong HashOf(IEnumerable<EdgeFile> files) => Packing.Hash(files.ToArray());

    /// <summary>The graph, under a name that means nothing.</summary>
    /// <exception cref="ModelException">The bytes are no graph.</exception>
    public Geometry ToGeometry()
    {
        if (_unpacked.TryGetTarget(out var known))
            return known;
        var geometry = Geometry.OfGraph("graph", sites, Unpack());
        Remember(geometry);
        return geometry;
    }

    public bool IsWellFormed() => path is not null && edges is not null;

    private void Remember(Geometry geometry)
    {
        InUse.AddOrUpdate(geometry.ListedGraph!, geometry);
        _unpacked.SetTarget(geometry);
    }

    private List<(int Site, int Other)> Unpack()
    {
        using var bytes = new MemoryStream(edges, writable: false);
        using var reader = new BinaryReader(bytes);
        List<(int Site, int Other)> unpacked = [];
        var site = 0;
        try
        {
            // One edge past the limit is enough to have the graph refused.
            while (bytes.Position < bytes.Length && unpacked.Count <= Geometry.MaxGraphBonds)
            {
                site += reader.Read7BitEncodedInt();
                unpacked.Add((site, site + reader.Read7BitEncodedInt()));
            }
        }
        catch (Exception malformed) when (malformed is EndOfStreamException or FormatException)
        {
            throw new ModelException($"the stored edges of {path} are malformed");
        }
        return unpacked;
    }
}
