namespace HardcoreSpins;

// The tuned lattices. The order within a table decides the bits of stored runs.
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
        Shape = TorusShape.Square,
        LongestWaves = [(1, 0, 0), (0, 1, 0)],
        MeasuredAngles = [[0.778, 0.677, 0.636], [0.650, 0.542, 0.481], [0.590, 0.479, 0.415]],
    };

    public static Geometry Triangular { get; } = new("triangular")
    {
        CellVectors = AtSixtyDegrees,
        Basis = [new(0, 0)],
        Bonds = [new(0, new(0, 1, 0)), new(0, new(0, 0, 1)), new(0, new(0, -1, 1))],
        Faces = [[new(0), new(0, 1, 0), new(0, 0, 1)], [new(0, 1, 0), new(0, 1, 1), new(0, 0, 1)]],
        Colourings = [new(Colours: 3, PerCell: (1, 2, 0), OfBasis: [0])],
        Shape = TorusShape.Slanted,
        LongestWaves = WavesAtSixtyDegrees,
        MeasuredAngles = [[0.854, 0.780, 0.749], [0.725, 0.615, 0.546], [0.654, 0.538, 0.469]],
    };

    public static Geometry Honeycomb { get; } = new("honeycomb")
    {
        CellVectors = AtSixtyDegrees,
        Basis = [new(0, 0), new(1.0 / 3, 1.0 / 3)],
        Bonds = [new(0, new(1)), new(1, new(0, 1, 0)), new(1, new(0, 0, 1))],
        Faces = [[new(1), new(0, 1, 0), new(1, 1, 0), new(0, 1, 1), new(1, 0, 1), new(0, 0, 1)]],
        Colourings = [new(Colours: 2, PerCell: (0, 0, 0), OfBasis: [0, 1])],
        Shape = TorusShape.Slanted,
        LongestWaves = WavesAtSixtyDegrees,
        MeasuredAngles = [[0.706, 0.575, 0.528], [0.582, 0.459, 0.406], [0.528, 0.414, 0.354]],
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
        Shape = TorusShape.Slanted,
        LongestWaves = WavesAtSixtyDegrees,
        MeasuredAngles = [[0.776, 0.650, 0.591], [0.639, 0.507, 0.446], [0.573, 0.451, 0.389]],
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
        Shape = TorusShape.Cubic,
        LongestWaves = [(1, 0, 0), (0, 1, 0), (0, 0, 1)],
        MeasuredAngles = [[0.859, 0.812, 0.803], [0.733, 0.689, 0.678], [0.668, 0.625, 0.615]],
    };
}
