namespace HardcoreSpins;

/// <summary>A lattice's spins as a checkpoint holds them.</summary>
internal static class StoredSpins
{
    public static long BytesOf(Lattice lattice) =>
        Enumerable.Range(0, lattice.StoredRows).Sum(row => (long)lattice.RowBytes(row).Length);

    public static void Write(Lattice lattice, BinaryWriter writer)
    {
        for (var row = 0; row < lattice.StoredRows; row++)
            writer.Write(lattice.RowBytes(row));
        GC.KeepAlive(lattice);
    }

    public static void Read(Lattice lattice, BinaryReader reader)
    {
        for (var row = 0; row < lattice.StoredRows; row++)
            reader.BaseStream.ReadExactly(lattice.RowBytes(row));
        GC.KeepAlive(lattice);
    }

    /// <summary>Between two lattices that differ at most in Δ.</summary>
    public static void Copy(Lattice from, Lattice to)
    {
        Assumption.Check(from.GetType() == to.GetType() && from.StoredRows == to.StoredRows);
        for (var row = 0; row < from.StoredRows; row++)
            from.RowBytes(row).CopyTo(to.RowBytes(row));
        GC.KeepAlive(from);
        GC.KeepAlive(to);
    }
}
