using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>The share of faces round which the spins wind, either way.</summary>
internal sealed class VortexMeasurement : IMeasurement
{
    private readonly SiteOffset[][] _faces;
    private readonly uint[][][] _cornerRows;
    private readonly RowCache _rows;

    public VortexMeasurement(Point point)
    {
        _faces = [.. point.Model.Geometry.Faces.Select(face => face.ToArray())];
        _cornerRows = [.. _faces.Select(face => new uint[face.Length][])];
        _rows = new(point.Size.Width, point.Model.Geometry.LongestFace);
    }

    /// <exception cref="ModelException">The model has no vortices to count.</exception>
    public static int Slots(Point point) => point.Model switch
    {
        { IsVector: true } => throw new ModelException(
            $"{point.Model} has no vortices: only spins of two components wind round a face"),
        { IsFrustrated: true } => throw new ModelException(
            $"{point.Model} is frustrated, so its spins wind round every triangle: see its chirality instead of vortices"),
        _ => 1,
    };

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        _rows.Forget();
        long count = 0;
        for (var row = 0; row < lattice.Sites.Rows; row += lattice.Sites.Geometry.Basis.Count)
        {
            for (var face = 0; face < _faces.Length; face++)
            {
                for (var corner = 0; corner < _faces[face].Length; corner++)
                    _cornerRows[face][corner] = _rows.Read(lattice, lattice.Sites.Step(0, row, _faces[face][corner]).Row);
                count += Count(lattice.Ring, lattice.Size.Width, _faces[face], _cornerRows[face]);
            }
        }
        sums[0] += (double)count / ((long)lattice.Size.Sites * _faces.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private uint Count(Ring ring, int width, SiteOffset[] corners, uint[][] rows)
    {
        var steps = new StepLanes(ring, ring.HalfWindow);
        // Whole XY turns would overflow to 0, so XY steps drop three bits. The circulation is still near a whole number of turns.
        var shift = ring.Size > uint.MaxValue ? 3 : 0;
        var halfTurn = new Vector<int>((int)(ring.Size >> shift) / 2);
        var unwound = new Vector<uint>((uint)corners.Length * (ring.HalfWindow >> shift));
        var count = Vector<uint>.Zero;
        for (var x = 0; x < width; x += Vector<uint>.Count)
        {
            Vector<uint> from = RowCache.At(rows[^1], x + corners[^1].X), circulation = default;
            for (var corner = 0; corner < corners.Length; corner++)
            {
                var to = RowCache.At(rows[corner], x + corners[corner].X);
                circulation += steps.Between(from, to) >> shift;
                from = to;
            }
            var winds = Vector.GreaterThan(Vector.Abs(Vector.AsVectorInt32(circulation - unwound)), halfTurn);
            count -= Vector.AsVectorUInt32(winds) & _rows.Inside(x);
        }
        return Vector.Sum(count);
    }
}
