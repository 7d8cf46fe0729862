using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>The share of plaquettes round which the spins wind, either way.</summary>
internal sealed class VortexMeasurement(Point point) : IMeasurement
{
    public const int Slots = 1;

    private readonly RowPair _rows = new(point.Size.Width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        var (ring, width, length) = (lattice.Ring, lattice.Size.Width, lattice.Size.Length);
        var steps = new StepLanes(ring);
        // A whole XY turn would overflow to 0, so XY steps drop two bits. The circulation is still near 0 or near a turn.
        var shift = ring.Size > uint.MaxValue ? 2 : 0;
        var halfTurn = new Vector<int>((int)(ring.Size >> shift) / 2);
        var count = Vector<uint>.Zero;
        for (var y = 0; y < length; y++)
        {
            var rows = _rows.MoveTo(lattice, y);
            for (var x = 0; x < width; x += Vector<uint>.Count)
            {
                Vector<uint> site = rows.Site(x), right = rows.Right(x), below = rows.Below(x), diagonal = rows.Diagonal(x);
                var oneWay = (steps.Between(site, right) >> shift) + (steps.Between(right, diagonal) >> shift);
                var otherWay = (steps.Between(site, below) >> shift) + (steps.Between(below, diagonal) >> shift);
                var winds = Vector.GreaterThan(Vector.Abs(Vector.AsVectorInt32(oneWay - otherWay)), halfTurn);
                count -= Vector.AsVectorUInt32(winds) & rows.Inside(x);
            }
        }

        sums[0] += (double)Vector.Sum(count) / lattice.Size.Sites;
    }
}
