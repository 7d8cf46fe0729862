using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// The angle across every bond of XY or clock spins, taken the short way round. It moves through one plane of the lattice, a row
/// of cells at a time, and holds as many rows as a face spans. All of it is in integers, so the vector width cannot change it.
/// </summary>
/// <remarks>
/// The faces of a box reach into the next plane. So in three dimensions it also holds the bonds that lie within that plane.
/// It takes every boundary as periodic, so the angles across an open end mean nothing.
/// </remarks>
internal sealed unsafe class BondAngles
{
    /// <summary>The lanes of the widest vector.</summary>
    public const int Margin = 16;

    /// <summary>So many numbers may be read beyond the end of a row of angles. What they hold means nothing.</summary>
    public const int ReadableBeyondRow = 4 * Margin;

    // Each bond, with the plane in which it begins: 0 for the one in hand, 1 for the next. Geometry.Bonds come first, in order.
    private readonly (Bond Bond, int Plane)[] _bonds;
    private readonly Ring _ring;
    private readonly Torus _size;
    private readonly int _width, _sitesPerCell, _planes, _stride, _droppedBits;

    // The most cells by which a bond leads sideways, to earlier rows and to later ones, and the most that a face spans sideways.
    private readonly int _bondColumns, _rowsBack, _rowsAhead, _faceColumns;

    // Both have room for RowsHeld rows of cells. Row y takes the place y modulo that number.
    private readonly AlignedBuffer<uint> _spins, _angles;

    // For each such place, and for each bond: where the spins at its two ends lie, and where its angles go.
    private readonly (nint From, nint To, nint Angles)[][] _offsets;

    // The first row of the lattice in the plane in hand, and in the next.
    private int _firstRow, _firstRowOfNext;

    /// <param name="droppedBits">The low bits that each angle loses, so that the caller's sums of angles fit 32 bits.</param>
    public BondAngles(Point point, int droppedBits)
    {
        var geometry = point.Model.Geometry;
        if (geometry.Faces.Count == 0)
            throw new NotSupportedException($"The {geometry} lattice has no faces.");
        if (!geometry.Bonds.All(bond => bond.To.Z is 0 or 1))
            throw new NotSupportedException($"A bond of the {geometry} lattice leads beyond the next plane, or back.");

        _ring = Ring.Of(point.Model);
        _size = point.Size;
        _width = point.Size.Width;
        _sitesPerCell = geometry.Basis.Count;
        _planes = geometry.Dimensions == 3 ? 2 : 1;
        _droppedBits = droppedBits;

        var bonds = geometry.Bonds.Select(bond => (bond, Plane: 0));
        if (_planes == 2)
            bonds = bonds.Concat(geometry.Bonds.Where(bond => bond.To.Z == 0).Select(bond => (bond, Plane: 1)));
        _bonds = [.. bonds];

        _bondColumns = geometry.Bonds.Max(bond => Math.Abs(bond.To.X));
        _rowsBack = geometry.Bonds.Max(bond => Math.Max(0, -bond.To.Y));
        _rowsAhead = geometry.Bonds.Max(bond => Math.Max(0, bond.To.Y));
        _faceColumns = geometry.Faces.Max(face => face.Max(corner => corner.X));
        FaceRows = geometry.Faces.Max(face => face.Max(corner => corner.Y));
        RowsHeld = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(_rowsBack + _rowsAhead, FaceRows) + 1);

        // After each row there is room for a whole vector, and for the periodic images that end it and begin the next.
        _stride = ((_width + _faceColumns - 1) / Margin + 2) * Margin;
        _spins = new(Margin + RowsHeld * _planes * _sitesPerCell * _stride + Margin);
        _angles = new(RowsHeld * _bonds.Length * _stride + ReadableBeyondRow);
        _offsets = [.. Enumerable.Range(0, RowsHeld).Select(OffsetsOfBonds)];
        Debug.Assert(2 * _bondColumns <= Margin && _stride >= _width + _faceColumns + Margin);
    }

    /// <summary>The most rows by which a corner of a face lies beyond the face's own cell.</summary>
    public int FaceRows { get; }

    /// <summary>A power of two. The offsets of the angles repeat after so many rows.</summary>
    public int RowsHeld { get; }

    /// <summary>The unit of the angles.</summary>
    public double Radians => Math.Tau * (1 << _droppedBits) / _ring.Size;

    /// <summary>A whole turn in that unit. It overflows to 0 for XY spins that drop no bits.</summary>
    public uint Turn => (uint)(_ring.Size >> _droppedBits);

    /// <summary>Where the angles begin. Whoever reads them must keep this object alive.</summary>
    public uint* Start => _angles.Start;

    /// <summary>
    /// The bits to drop so that a sum of so many angles fits 32 bits, if none is above <paramref name="range"/>.
    /// </summary>
    public static int BitsToDrop(ulong range, int terms) => Math.Max(0, BitOperations.Log2(range * (ulong)terms - 1) - 31);

    /// <summary>Where the angles of one of the <see cref="Geometry.Bonds"/> lie, for the cells of row y.</summary>
    public nint OffsetOf(int bond, int y) => (PlaceOf(y) * _bonds.Length + bond) * _stride;

    /// <summary>
    /// Where the angle lies from one site to another, both seen from cell (0, y). Null if no bond leads that way.
    /// </summary>
    public nint? OffsetOf(SiteOffset from, SiteOffset to, int y)
    {
        var step = new SiteOffset(to.Basis, to.X - from.X, to.Y - from.Y, to.Z - from.Z);
        var bond = Array.IndexOf(_bonds, (new Bond(from.Basis, step), from.Z));
        return bond < 0 ? null : OffsetOf(bond, y + from.Y) + from.X;
    }

    /// <summary>Begins a plane. Then call <see cref="ReadRow"/> for y = 0, 1, and so on.</summary>
    public void BeginPlane(Lattice lattice, int plane)
    {
        Debug.Assert(lattice.Size == _size);
        var rowsInPlane = _size.Length * _sitesPerCell;
        _firstRow = plane * rowsInPlane;
        _firstRowOfNext = plane + 1 == _size.Height ? 0 : _firstRow + rowsInPlane;
        for (var y = -_rowsBack; y < _rowsAhead; y++)
            ReadSpins(lattice, y);
    }

    /// <summary>Takes the angles of row y, followed by zeros up to a whole vector. Row L is the first row again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReadRow<TLanes>(Lattice lattice, int y) where TLanes : struct, ILanes<TLanes, uint>
    {
        ReadSpins(lattice, y + _rowsAhead);
        var spins = _spins.Start;
        var angles = _angles.Start;
        foreach (var bond in _offsets[PlaceOf(y)])
            Subtract<TLanes>(spins + bond.From, spins + bond.To, angles + bond.Angles);
    }

    /// <summary>Puts the angles of the first cells of row y after those of its last, in place of the zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ContinuePeriodically(int y)
    {
        var angles = _angles.Start;
        nint width = _width;
        for (nint x = 0; x < _faceColumns; x++)
        {
            foreach (var bond in _offsets[PlaceOf(y)])
                angles[bond.Angles + width + x] = angles[bond.Angles + x];
        }
    }

    private (nint From, nint To, nint Angles)[] OffsetsOfBonds(int y)
    {
        var offsets = new (nint, nint, nint)[_bonds.Length];
        for (var i = 0; i < _bonds.Length; i++)
        {
            var ((from, to), plane) = _bonds[i];
            offsets[i] = (OffsetOfSpins(from, y, plane), OffsetOfSpins(to.Basis, y + to.Y, plane + to.Z) + to.X, OffsetOf(i, y));
        }
        return offsets;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(int y) => y & (RowsHeld - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private nint OffsetOfSpins(int site, int y, int plane) =>
        Margin + ((RowsHeld * plane + PlaceOf(y)) * _sitesPerCell + site) * _stride;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadSpins(Lattice lattice, int y)
    {
        var length = _size.Length;
        var rowInPlane = ((uint)y < (uint)length ? y : (y % length + length) % length) * _sitesPerCell;
        for (var site = 0; site < _sitesPerCell; site++)
        {
            CopyRow(lattice, _firstRow + rowInPlane + site, _spins.Start + OffsetOfSpins(site, y, plane: 0));
            if (_planes == 2)
                CopyRow(lattice, _firstRowOfNext + rowInPlane + site, _spins.Start + OffsetOfSpins(site, y, plane: 1));
        }
    }

    /// <summary>Copies a row of the lattice, with periodic images at either end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CopyRow(Lattice lattice, int row, uint* spins)
    {
        var width = _width;
        lattice.ReadRow(row, new(spins, width));
        for (var x = 0; x < _bondColumns; x++)
        {
            spins[-1 - x] = spins[width - 1 - x];
            spins[width + x] = spins[x];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Subtract<TLanes>(uint* from, uint* to, uint* angles) where TLanes : struct, ILanes<TLanes, uint>
    {
        var ringSize = (uint)_ring.Size;
        nint width = _width;
        var droppedBits = _droppedBits;
        var turn = TLanes.Broadcast(ringSize);
        var longest = TLanes.Broadcast(_ring.HalfWindow);

        // The lanes are unsigned. So 2³¹ is added to an angle before it is shifted, and what is left of that is taken off after.
        var bias = TLanes.Broadcast(1u << 31);
        var shiftedBias = bias >>> droppedBits;

        TLanes angle = default;
        nint x = 0;
        for (; x < width; x += TLanes.Count)
        {
            // XY angles overflow to the short way by themselves. A clock's need a turn more or less to come into the window.
            angle = TLanes.Load(to + x) - TLanes.Load(from + x);
            if (ringSize != 0)
            {
                angle += longest;
                angle = TLanes.Min(angle, TLanes.Min(angle + turn, angle - turn)) - longest;
            }
            if (droppedBits != 0)
                angle = ((angle + bias) >>> droppedBits) - shiftedBias;
            angle.Store(angles + x);
        }

        var lastVector = x - TLanes.Count;
        var lanesInRow = (int)(width - lastVector);
        if (lanesInRow < TLanes.Count)
            (angle & TLanes.Mask((1UL << lanesInRow) - 1)).Store(angles + lastVector);
    }
}
