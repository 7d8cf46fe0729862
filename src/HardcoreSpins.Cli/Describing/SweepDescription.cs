using HardcoreSpins.Analysis;
using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>What <c>describe</c> says of a sweep: each lattice, and under it the models that run there.</summary>
internal static class SweepDescription
{
    // More models of which the same is said are named by the first and the last.
    private const int MostNamedModels = 3;

    private static readonly (string, string) EmptyLine = ("", "");

    public static IEnumerable<(string Label, string Text)> Of(Sweep sweep)
    {
        yield return ("Sweep", $"{sweep.Name}: {StatusText.Contents(sweep)}, seed {sweep.Seed}");
        foreach (var lattice in SweepLattice.Of(sweep))
        {
            foreach (var line in LatticeFacts.Of(lattice).Prepend(EmptyLine).Concat(Models(lattice)))
                yield return line;
        }
    }

    private static IEnumerable<(string, string)> Models(SweepLattice lattice)
    {
        var alike = lattice.Points.Select(point => point.Point.Model).Distinct().GroupBy(model => (
            System: SpinSystem.Of(model), model.IsClock,
            Vortices: ModelDescription.Vortices(model), Expected: Expectation.Of(model)));
        foreach (var models in alike)
        {
            // On the square lattice a model's text leaves the lattice out, and the lines above have named it.
            string[] names = [.. models.Select(model => model.On(Geometry.Square).ToString())];
            var list = names.Length > MostNamedModels
                ? $"{names.Length} from {names[0]} to {names[^1]}"
                : string.Join("; ", names);
            yield return (names.Length == 1 ? "Model" : "Models", list);
            yield return ("  Vortices", models.Key.Vortices);
            yield return ("  Expected", models.Key.Expected);
        }
    }
}
