namespace HardcoreSpins;

/// <summary>
/// Names one sample of a diluted lattice or a random graph. With a geometry and a size it fixes every site and bond, whatever the
/// spins and the angle are. Other lattices ignore it.
/// </summary>
public readonly record struct Disorder(long Seed, int Replica = 0)
{
    /// <summary>Stored runs depend on this text, so it never changes.</summary>
    internal RandomStream Stream(Point point) => RandomStream.Named(
        FormattableString.Invariant($"{Seed}|{point.Model.Geometry.Key}|{point.Size.AllSides}|{Replica}|sample"));
}
