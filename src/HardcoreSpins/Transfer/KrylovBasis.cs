using System.Numerics;
using System.Runtime.InteropServices;

namespace HardcoreSpins.Transfer;

/// <summary>
/// Long orthonormal vectors, worked on in blocks that fit the cache. The blocks are fixed, so the number of cores changes
/// no digit. One basis serves every sector of a width in turn.
/// </summary>
internal sealed class KrylovBasis(int vectors, int capacity)
{
    private const int Block = 2048;

    /// <summary>Each is allocated when it is first used, with the full capacity.</summary>
    private readonly double[]?[] _columns = new double[vectors][];

    /// <summary>The entries in use, at most the capacity.</summary>
    public int Dimension { get; set; }

    public double[] this[int index] => _columns[index] ??= new double[capacity];

    private int Blocks => (Dimension + Block - 1) / Block;

    /// <summary>
    /// Makes a vector orthonormal to those before it. Returns its overlaps with them, then the length that was left.
    /// </summary>
    public double[] Orthonormalize(int index)
    {
        var overlaps = new double[index + 1];
        // One round of Gram-Schmidt leaves errors as large as the rounding of what it removed; a second removes those.
        var latest = SubtractAndProject(index, new double[index]);
        for (var round = 0; round < 2; round++)
        {
            for (var i = 0; i < index; i++)
                overlaps[i] += latest[i];
            latest = SubtractAndProject(index, latest, onlyOnItself: round == 1);
        }

        overlaps[index] = Math.Sqrt(latest[index]);
        var scale = overlaps[index] > 0 ? 1 / overlaps[index] : 0;
        foreach (ref var entry in this[index].AsSpan(0, Dimension))
            entry *= scale;
        return overlaps;
    }

    /// <summary>
    /// Replaces the first vectors by the combinations in the columns of <paramref name="mix"/>. The vector that followed the old
    /// ones moves up to follow the new ones.
    /// </summary>
    public void Rotate(double[,] mix)
    {
        var size = mix.GetLength(0);
        var kept = mix.GetLength(1);
        Parallel.For(0, Blocks, () => new double[kept * Block], (block, _, mixed) =>
        {
            Array.Clear(mixed);
            for (var from = 0; from < size; from++)
            {
                for (var to = 0; to < kept; to++)
                    AddMultiple(mix[from, to], Part(from, block), mixed.AsSpan(to * Block));
            }

            for (var to = 0; to < kept; to++)
                mixed.AsSpan(to * Block, Part(to, block).Length).CopyTo(Part(to, block));
            return mixed;
        }, _ => { });
        (_columns[kept], _columns[size]) = (_columns[size], _columns[kept]);
    }

    /// <summary>
    /// Subtracts multiples of the earlier vectors from one, and returns its overlaps with them and with itself. Doing both to a
    /// block at a time reads the memory only once.
    /// </summary>
    private double[] SubtractAndProject(int index, double[] multiples, bool onlyOnItself = false)
    {
        var blockOverlaps = new double[Blocks, index + 1];
        Parallel.For(0, Blocks, block =>
        {
            for (var i = 0; i < index; i++)
            {
                if (multiples[i] != 0)
                    AddMultiple(-multiples[i], Part(i, block), Part(index, block));
            }

            for (var i = onlyOnItself ? index : 0; i <= index; i++)
                blockOverlaps[block, i] = Dot(Part(i, block), Part(index, block));
        });

        var overlaps = new double[index + 1];
        for (var i = 0; i <= index; i++)
        {
            for (var block = 0; block < Blocks; block++)
                overlaps[i] += blockOverlaps[block, i];
        }
        return overlaps;
    }

    private Span<double> Part(int index, int block) =>
        this[index].AsSpan(block * Block, Math.Min(Block, Dimension - block * Block));

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var wideA = MemoryMarshal.Cast<double, Vector<double>>(a);
        var wideB = MemoryMarshal.Cast<double, Vector<double>>(b);
        var sums = Vector<double>.Zero;
        for (var i = 0; i < wideA.Length; i++)
            sums += wideA[i] * wideB[i];
        var sum = Vector.Sum(sums);
        for (var i = wideA.Length * Vector<double>.Count; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    private static void AddMultiple(double factor, ReadOnlySpan<double> from, Span<double> to)
    {
        var wideFrom = MemoryMarshal.Cast<double, Vector<double>>(from);
        var wideTo = MemoryMarshal.Cast<double, Vector<double>>(to);
        for (var i = 0; i < wideFrom.Length; i++)
            wideTo[i] += factor * wideFrom[i];
        for (var i = wideFrom.Length * Vector<double>.Count; i < from.Length; i++)
            to[i] += factor * from[i];
    }
}
