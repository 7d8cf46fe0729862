using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>The tables know a lattice only by its name. So in a sweep each has one name, which no other has.</summary>
internal static class LatticeNames
{
    public static void Check(IEnumerable<Placed<Geometry>> lattices)
    {
        // Figures are named after lattices, and some file systems ignore case.
        Dictionary<string, Placed<Geometry>> byName = new(StringComparer.OrdinalIgnoreCase);
        Dictionary<Geometry, Placed<Geometry>> byContent = [];
        foreach (var placed in lattices)
        {
            var (lattice, place) = placed;
            if (!byName.TryAdd(lattice.Name, placed) && byName[lattice.Name].Value != lattice)
            {
                throw place.Error($"this lattice and the one {byName[lattice.Name].Place.Mention} differ, but both are called "
                    + $"{Place.Quote(lattice.Name)}: give each a name of its own");
            }
            if (!byContent.TryAdd(lattice, placed) && byContent[lattice].Value.Name != lattice.Name)
            {
                var (first, firstPlace) = byContent[lattice];
                throw place.Error($"{Place.Quote(lattice.Name)} is the same lattice as {Place.Quote(first.Name)} "
                    + $"{firstPlace.Mention}: give both the same name, or leave one out");
            }
        }
    }
}
