namespace HardcoreSpins.Actors;

/// <summary>
/// The at most four nodes that one talks to, however many there are. The n members stand in a ring by name. A node's backups
/// stand beside it, and its other neighbours √n places away, so that news crosses the cluster in about √n steps.
/// </summary>
internal sealed class Neighbourhood
{
    /// <param name="isAbsent">Whether a member takes no part. The ring closes over it.</param>
    public Neighbourhood(string self, IEnumerable<string> members, Func<string, bool> isAbsent)
    {
        string[] ring = [.. members.Order(StringComparer.Ordinal)];
        var (place, leap) = (Array.IndexOf(ring, self), (int)Math.Round(Math.Sqrt(ring.Length)));
        Backups = [.. new[] { Next(+1), Next(-1) }.Where(name => name != self).Distinct()];
        All = [.. Backups.Union(new[] { At(leap), At(-leap) }.Where(name => name != self && !isAbsent(name)))];

        string At(int offset) => ring[(place + offset + ring.Length) % ring.Length];

        string Next(int direction) =>
            Enumerable.Range(1, ring.Length).Select(step => At(direction * step)).First(name => name == self || !isAbsent(name));
    }

    public string[] Backups { get; }

    public string[] All { get; }
}
