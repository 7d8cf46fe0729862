using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HardcoreSpins;

/// <summary>A face of cell (X, Y) round which the spins wind.</summary>
/// <param name="Face">Its place among the faces that were searched.</param>
/// <param name="Charge">The turns that the spins make, going round the face in the order of its corners.</param>
internal readonly record struct Vortex(int Face, int X, int Y, int Charge);

/// <summary>
/// Finds the faces round which the <see cref="BondAngles"/> add up to whole turns. A face that would reach across an open end is
/// left out.
/// </summary>
internal sealed unsafe class VortexFinder
{
    // So many vectors share one pass over a face's sides. With the widest vectors, their lanes fill the bits of a ulong.
    private const int VectorsAtOnce = 4;

    private readonly BondAngles _angles;
    private readonly int _length, _mostListed;
    private readonly uint _turn;

    // The sides of each face, for each of the rows of cells after which their offsets repeat.
    private readonly Sides[][] _sides;

    // For each face, the cells that have it: the first so many along each axis.
    private readonly (int X, int Y, int Z)[] _cells;
    private readonly List<Vortex> _listed = [];

    /// <summary>A finder that reads the lattice itself, in <see cref="SearchPlane"/>.</summary>
    /// <param name="faces">Some or all of the <see cref="Geometry.Faces"/>.</param>
    /// <param name="mostListed">Vortices beyond this number are only counted.</param>
    public VortexFinder(Point point, IReadOnlyList<IReadOnlyList<SiteOffset>> faces, int mostListed)
        : this(point, faces, mostListed, new BondAngles(point, BitsToDrop(point.Model)))
    {
    }

    /// <summary>A finder that shares angles which the caller reads, and is called through <see cref="SearchBehind"/>.</summary>
    public VortexFinder(Point point, IReadOnlyList<IReadOnlyList<SiteOffset>> faces, int mostListed, BondAngles angles)
    {
        if (!faces.All(BeginsInFirstCell))
            throw new NotSupportedException($"A face of the {point.Model.Geometry} lattice does not begin in the first cell.");
        Debug.Assert(VectorsAtOnce * BondAngles.Margin <= BondAngles.ReadableBeyondRow);

        _angles = angles;
        _length = point.Size.Length;
        _mostListed = mostListed;
        _turn = angles.Turn;
        _sides = [.. Enumerable.Range(0, angles.RowsHeld).Select(y => faces.Select(face => SidesOf(face, y)).ToArray())];
        _cells = [.. faces.Select(face => Copies.Along(point, face))];
    }

    /// <summary>The faces that were found to wind, either way, since <see cref="Clear"/>.</summary>
    public long Count { get; private set; }

    /// <summary>The first of those, by row, then by face, then by x.</summary>
    public ReadOnlySpan<Vortex> Listed => CollectionsMarshal.AsSpan(_listed);

    /// <summary>The last rows' faces reach into the first rows, so those are read a second time.</summary>
    public int RowsToRead => _length + _angles.FaceRows;

    public void Clear()
    {
        Count = 0;
        _listed.Clear();
    }

    /// <summary>Adds the vortices on the faces of the cells of one plane. A lattice in two dimensions has only plane 0.</summary>
    public void SearchPlane(Lattice lattice, int plane, InstructionSet instructions)
    {
        if (instructions == InstructionSet.Avx512)
            SearchPlane<Lanes512<uint>>(lattice, plane);
        else if (instructions == InstructionSet.Avx2)
            SearchPlane<Lanes256<uint>>(lattice, plane);
        else
            SearchPlane<Lanes128<uint>>(lattice, plane);
    }

    /// <summary>
    /// Call this after the angles of each row y are read, from 0 to just before <see cref="RowsToRead"/>. A face has sides in
    /// several rows, so this adds the vortices of an earlier one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SearchBehind<TLanes>(int y, int plane) where TLanes : struct, ILanes<TLanes, uint>
    {
        _angles.ContinuePeriodically(y);
        var row = y - _angles.FaceRows;
        if (row < 0)
            return;
        var faces = _sides[row & (_sides.Length - 1)];
        for (var face = 0; face < faces.Length; face++)
        {
            var cells = _cells[face];
            if (row < cells.Y && plane < cells.Z)
                SearchRow<TLanes>(face, row, cells.X, faces[face]);
        }
    }

    private static bool BeginsInFirstCell(IReadOnlyList<SiteOffset> face) =>
        (face.Min(corner => corner.X), face.Min(corner => corner.Y), face.Min(corner => corner.Z)) == (0, 0, 0);

    private static int BitsToDrop(Model model) => BondAngles.BitsToDrop(Ring.Of(model).Size, 2 * model.Geometry.LongestFace);

    private Sides SidesOf(IReadOnlyList<SiteOffset> face, int y)
    {
        List<nint> along = [], against = [];
        for (var corner = 0; corner < face.Count; corner++)
        {
            var from = face[corner];
            var to = face[(corner + 1) % face.Count];
            if (_angles.OffsetOf(from, to, y) is { } forwards)
                along.Add(forwards);
            else
                against.Add(_angles.OffsetOf(to, from, y) ?? throw new NotSupportedException("A side of a face is no bond."));
        }
        return new([.. along], [.. against]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SearchPlane<TLanes>(Lattice lattice, int plane) where TLanes : struct, ILanes<TLanes, uint>
    {
        _angles.BeginPlane(lattice, plane);
        for (var y = 0; y < RowsToRead; y++)
        {
            _angles.ReadRow<TLanes>(lattice, y);
            SearchBehind<TLanes>(y, plane);
        }
        GC.KeepAlive(this);
    }

    // The dropped bits leave a circulation only near a whole number of turns. Half a turn is added, so that a face without a
    // vortex gives a number between 0 and a turn, and any other a larger one, since the lanes are unsigned.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SearchRow<TLanes>(int face, int y, int width, Sides sides) where TLanes : struct, ILanes<TLanes, uint>
    {
        var turn = TLanes.Broadcast(_turn);
        var halfTurn = TLanes.Broadcast(_turn / 2);
        var lanes = TLanes.Count;
        for (var x = 0; x < width; x += VectorsAtOnce * lanes)
        {
            TLanes first = halfTurn, second = halfTurn, third = halfTurn, fourth = halfTurn;
            var angles = _angles.Start + x;
            foreach (var side in sides.Along)
            {
                first += TLanes.Load(angles + side);
                second += TLanes.Load(angles + side + lanes);
                third += TLanes.Load(angles + side + 2 * lanes);
                fourth += TLanes.Load(angles + side + 3 * lanes);
            }
            foreach (var side in sides.Against)
            {
                first -= TLanes.Load(angles + side);
                second -= TLanes.Load(angles + side + lanes);
                third -= TLanes.Load(angles + side + 2 * lanes);
                fourth -= TLanes.Load(angles + side + 3 * lanes);
            }
            var largest = TLanes.Max(TLanes.Max(first, second), TLanes.Max(third, fourth));
            if (TLanes.AboveBits(largest, turn) == 0)
                continue;

            var winding = TLanes.AboveBits(first, turn)
                | TLanes.AboveBits(second, turn) << lanes
                | TLanes.AboveBits(third, turn) << 2 * lanes
                | TLanes.AboveBits(fourth, turn) << 3 * lanes;
            if (width - x < VectorsAtOnce * lanes)
                winding &= (1UL << (width - x)) - 1;
            Count += BitOperations.PopCount(winding);
            for (; winding != 0 && _listed.Count < _mostListed; winding &= winding - 1)
                AddToList(face, x + BitOperations.TrailingZeroCount(winding), y, sides);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddToList(int face, int x, int y, Sides sides)
    {
        var circulation = 0;
        foreach (var side in sides.Along)
            circulation += (int)_angles.Start[side + x];
        foreach (var side in sides.Against)
            circulation -= (int)_angles.Start[side + x];

        var turns = 0;
        for (long left = Math.Abs(circulation); left > _turn / 2; left -= _turn)
            turns++;
        _listed.Add(new(face, x, y, circulation > 0 ? turns : -turns));
    }

    /// <summary>
    /// Where a face finds its sides among the angles: those that run along their bonds, and those that run against.
    /// </summary>
    private readonly record struct Sides(nint[] Along, nint[] Against);
}
