namespace HardcoreSpins.Reports;

/// <summary>Configurations as an <see cref="ArrayStream"/>, each sent at once. Every chain has a header.</summary>
internal static class SampleStream
{
    /// <param name="withBonds">Whether a chain's bonds come between its header and its configurations.</param>
    public static void Write(Stream stream, Point point, IEnumerable<SampleChain> chains, bool withBonds)
    {
        foreach (var chain in chains)
        {
            var bonds = withBonds ? SiteTables.Bonds(point, chain.Disorder) : new(Count: 0, Columns: 2, Rows: []);
            stream.WriteHeader(
                new { chain.Replica, chain.Count, point.Sites, point.Model.Components, Bonds = bonds.Count, chain.Origin });
            stream.WriteRows(bonds.Rows);
            SpinReader? reader = null;
            foreach (var lattice in chain.Configurations())
            {
                reader ??= new(lattice);
                stream.WriteNumbers(reader.ReadVectors());
            }
        }
    }
}
