namespace HardcoreSpins;

// A further lattice is one more table, and an entry at the end of All. The order within a table decides the bits of stored runs.
public sealed partial class Geometry
{
    private static readonly Position[] AtSixtyDegrees = [new(1, 0), new(0.5, Math.Sqrt(0.75))];
    private static readonly (int, int, int)[] WavesAtSixtyDegrees = [(1, 0, 0), (0, 1, 0), (1, 1, 0)];

    public static Geometry Square { get; } = new("square")
    {
        CellVectors = [new(1, 0), new(0, 1)],
        Basis = [new(0, 0)],
        Bonds = [new(0, new(0, 1, 0)), new(0, new(0, 0, 1))],
        Faces = [[new(0), new(0, 1, 0), new(0, 1, 1), new(0, 0, 1)]],
        Colourings = [new(Colours: 2, PerCell: (1, 1, 0), OfBasis: [0])],
        LongestWaves = [(1, 0, 0), (0, 1, 0)],
    };

    public static Geometry Triangular { get; } = new("triangular")
    {
        CellVectors = AtSixtyDegrees,
        Basis = [new(0, 0)],
        Bonds = [new(0, new(0, 1, 0)), new(0, new(0, 0, 1)), new(0, new(0, -1, 1))],
        Faces = [[new(0), new(0, 1, 0), new(0, 0, 1)], [new(0, 1, 0), new(0, 1, 1), new(0, 0, 1)]],
        Colourings = [new(Colours: 3, PerCell: (1, 2, 0), OfBasis: [0])],
        LongestWaves = WavesAtSixtyDegrees,
    };

    public static Geometry Honeycomb { get; } = new("honeycomb")
    {
        CellVectors = AtSixtyDegrees,
        Basis = [new(0, 0), new(1.0 / 3, 1.0 / 3)],
        Bonds = [new(0, new(1)), new(1, new(0, 1, 0)), new(1, new(0, 0, 1))],
        Faces = [[new(1), new(0, 1, 0), new(1, 1, 0), new(0, 1, 1), new(1, 0, 1), new(0, 0, 1)]],
        Colourings = [new(Colours: 2, PerCell: (0, 0, 0), OfBasis: [0, 1])],
        LongestWaves = WavesAtSixtyDegrees,
    };

    public static Geometry Kagome { get; } = new("kagome")
    {
        CellVectors = AtSixtyDegrees,
        Basis = [new(0, 0), new(0.5, 0), new(0, 0.5)],
        Bonds =
        [
            new(0, new(1)), new(0, new(2)), new(1, new(2)),
            new(1, new(0, 1, 0)), new(2, new(0, 0, 1)), new(2, new(1, -1, 1)),
        ],
        Faces =
        [
            [new(0), new(1), new(2)],
            [new(1, 0, 1), new(2, 1, 0), new(0, 1, 1)],
            [new(1), new(0, 1, 0), new(2, 1, 0), new(1, 0, 1), new(0, 0, 1), new(2)],
        ],
        // The √3 × √3 state, and the one that repeats in every cell.
        Colourings =
        [
            new(Colours: 3, PerCell: (1, 2, 0), OfBasis: [0, 2, 1]),
            new(Colours: 3, PerCell: (0, 0, 0), OfBasis: [0, 1, 2]),
        ],
        LongestWaves = WavesAtSixtyDegrees,
    };

    public static Geometry Cubic { get; } = new("cubic")
    {
        CellVectors = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)],
        Basis = [new(0, 0, 0)],
        Bonds = [new(0, new(0, 1, 0, 0)), new(0, new(0, 0, 1, 0)), new(0, new(0, 0, 0, 1))],
        Faces =
        [
            [new(0), new(0, 1, 0, 0), new(0, 1, 1, 0), new(0, 0, 1, 0)],
            [new(0), new(0, 0, 1, 0), new(0, 0, 1, 1), new(0, 0, 0, 1)],
            [new(0), new(0, 0, 0, 1), new(0, 1, 0, 1), new(0, 1, 0, 0)],
        ],
        Colourings = [new(Colours: 2, PerCell: (1, 1, 1), OfBasis: [0])],
        LongestWaves = [(1, 0, 0), (0, 1, 0), (0, 0, 1)],
    };

    /// <summary>In the order of the rows in every table.</summary>
    public static IReadOnlyList<Geometry> All { get; } = [Square, Triangular, Honeycomb, Kagome, Cubic];

    internal int Rank => All.TakeWhile(other => other != this).Count();
}
