namespace HardcoreSpins.Actors;

/// <summary>
/// The at most four nodes that one talks to, however many there are. The n members stand in a ring by address. A node's
/// <i>backups</i> stand beside it, and its other <i>neighbours</i> √n places away, so that news crosses the cluster in about
/// √n steps. Nodes that see the same members are each other's neighbours.
/// </summary>
internal sealed class Neighbourhood
{
    /// <param name="isAbsent">Whether a member takes no part. The next in the ring is the backup in its place.</param>
    public Neighbourhood(string self, IEnumerable<string> members, Func<string, bool> isAbsent)
    {
        string[] ring = [.. members.Order(StringComparer.Ordinal)];
        var place = Array.IndexOf(ring, self);
        var leap = (int)Math.Round(Math.Sqrt(ring.Length));
        Backups = [.. new[] { Next(+1), Next(-1) }.Where(name => name != self).Distinct()];
        var distant = new[] { At(leap), At(-leap) }.Where(name => name != self && !isAbsent(name));
        All = [.. Backups.Union(distant)];

        string At(int offset) => ring[(place + offset + ring.Length) % ring.Length];

        // The nearest member on one side that takes part, or this node itself if none does.
        string Next(int direction) =>
            Enumerable.Range(1, ring.Length).Select(step => At(direction * step)).First(name => name == self || !isAbsent(name));
    }

    public string[] Backups { get; }

    /// <summary>The backups and the other neighbours.</summary>
    public string[] All { get; }
}
