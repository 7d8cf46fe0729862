using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HardcoreSpins;

/// <summary>A vortex on one of the <see cref="Geometry.Faces"/> of cell (X, Y).</summary>
internal readonly record struct Vortex(int Face, int X, int Y);

/// <summary>
/// Takes the angle across every bond the short way, a row of cells at a time. It feeds them to <see cref="LineSums"/>, and finds
/// the faces round which they add up to whole turns. All of it is in integers, so the vector width cannot change it.
/// </summary>
internal sealed unsafe class BondAngles
{
    /// <summary>The lanes of the widest vector.</summary>
    public const int Margin = 16;

    private readonly Bond[] _bonds;
    private readonly LineSums[][] _linesOfBond;
    private readonly Ring _ring;
    private readonly int _width, _length, _basis, _stride, _shift;
    private readonly uint _turn;

    // Of an even and an odd row of cells.
    private readonly AlignedBuffer<uint> _spins, _angles;

    // Where each face finds its sides among the angles, from a row of either kind.
    private readonly (nint[] Along, nint[] Against)[][] _sides;
    private readonly List<Vortex> _vortices = [], _antivortices = [];

    public BondAngles(Point point, LineSums[] lines)
    {
        var geometry = point.Model.Geometry;
        (_bonds, _ring, _basis) = ([.. geometry.Bonds], Ring.Of(point.Model), geometry.Basis.Count);
        (_width, _length) = (point.Size.Width, point.Size.Length);
        _linesOfBond = [.. _bonds.Select((_, bond) => lines.Where(line => line.Bond == bond).ToArray())];
        _stride = (_width / Margin + 2) * Margin;
        (_spins, _angles) = (new(2 * _basis * _stride + Margin), new(2 * _bonds.Length * _stride + 4 * Margin));
        _sides = [.. Enumerable.Range(0, 2).Select(
            y => geometry.Faces.Where(_ => !point.Model.ForbidsDefects).Select(face => SidesOf(face, y)).ToArray())];

        // A whole line must add up within 32 bits. The window keeps 15 bits or more, and the rounding is white noise.
        var terms = (ulong)Math.Max(Math.Max(_width, _length), 2 * geometry.LongestFace);
        _shift = Math.Max(0, BitOperations.Log2(Math.Min(_ring.Size, 16 * (_ring.HalfWindow + 1UL)) * terms - 1) - 31);
        _turn = (uint)(_ring.Size >> _shift);
    }

    /// <summary>The unit of the sums.</summary>
    public double Radians => Math.Tau * (1 << _shift) / _ring.Size;

    /// <summary>The faces that wind anticlockwise, each once for every turn.</summary>
    public ReadOnlySpan<Vortex> Vortices => CollectionsMarshal.AsSpan(_vortices);

    public ReadOnlySpan<Vortex> Antivortices => CollectionsMarshal.AsSpan(_antivortices);

    // A face needs the bonds of the next row, and those need the spins of the one after. Rows from L on are the first again.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read<TLanes>(Lattice lattice) where TLanes : struct, ILanes<TLanes, uint>
    {
        uint* spins = _spins.Start, angles = _angles.Start;
        _vortices.Clear();
        _antivortices.Clear();
        ReadSpins(lattice, 0);
        for (var y = 0; y <= _length; y++)
        {
            ReadSpins(lattice, y + 1);
            for (var i = 0; i < _bonds.Length; i++)
            {
                var (from, to) = _bonds[i];
                var row = angles + AngleRow(i, y);
                Subtract<TLanes>(spins + SpinRow(from, y), spins + SpinRow(to.Basis, y + to.Y) + to.X, row);
                foreach (var line in y < _length ? _linesOfBond[i] : [])
                    line.Add<TLanes>(row, y);
                row[_width] = row[0];
            }
            var faces = y > 0 ? _sides[(y - 1) & 1] : [];
            for (var face = 0; face < faces.Length; face++)
                FindVortices<TLanes>(face, y - 1, faces[face].Along, faces[face].Against);
        }
        GC.KeepAlive(this);
    }

    private nint SpinRow(int site, int y) => Margin + ((y & 1) * _basis + site) * _stride;

    private nint AngleRow(int bond, int y) => ((y & 1) * _bonds.Length + bond) * _stride;

    private (nint[] Along, nint[] Against) SidesOf(IReadOnlyList<SiteOffset> face, int y)
    {
        var sides = face.Select((corner, i) => (From: corner, To: face[(i + 1) % face.Count])).ToArray();
        return (Places(sides), Places(sides.Select(side => (side.To, side.From))));

        nint[] Places(IEnumerable<(SiteOffset From, SiteOffset To)> steps) =>
        [
            .. from step in steps
               let to = new SiteOffset(step.To.Basis, step.To.X - step.From.X, step.To.Y - step.From.Y)
               let bond = Array.IndexOf(_bonds, new(step.From.Basis, to))
               where bond >= 0
               select AngleRow(bond, y + step.From.Y) + step.From.X,
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadSpins(Lattice lattice, int y)
    {
        for (var site = 0; site < _basis; site++)
        {
            var row = _spins.Start + SpinRow(site, y);
            lattice.ReadRow((y < _length ? y : y - _length) * _basis + site, new(row, _width));
            (row[-1], row[_width]) = (row[_width - 1], row[0]);
        }
    }

    // The lanes are unsigned, so an angle is lifted by 2³¹ for its shift.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Subtract<TLanes>(uint* from, uint* to, uint* angles) where TLanes : struct, ILanes<TLanes, uint>
    {
        var (size, width, shift) = ((uint)_ring.Size, (nint)_width, _shift);
        TLanes turn = TLanes.Broadcast(size), longest = TLanes.Broadcast(_ring.HalfWindow), angle = default;
        TLanes lift = TLanes.Broadcast(1u << 31), lifted = lift >>> shift;
        nint x = 0;
        for (; x < width; x += TLanes.Count)
        {
            // XY angles overflow to the short way by themselves. Of a clock's three ways, one lies in the window.
            angle = TLanes.Load(to + x) - TLanes.Load(from + x);
            if (size != 0)
            {
                angle += longest;
                angle = TLanes.Min(angle, TLanes.Min(angle + turn, angle - turn)) - longest;
            }
            if (shift != 0)
                angle = ((angle + lift) >>> shift) - lifted;
            angle.Store(angles + x);
        }
        x -= TLanes.Count;
        if (width - x < TLanes.Count)
            (angle & TLanes.Mask((1UL << (int)(width - x)) - 1)).Store(angles + x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FindVortices<TLanes>(int face, int y, nint[] along, nint[] against) where TLanes : struct, ILanes<TLanes, uint>
    {
        TLanes turn = TLanes.Broadcast(_turn), halfTurn = TLanes.Broadcast(_turn / 2);
        for (int x = 0, width = _width, lanes = TLanes.Count; x < width; x += 4 * lanes)
        {
            // Four vectors at a time share the bookkeeping. Rounding leaves a circulation near a whole number of turns.
            TLanes a = halfTurn, b = a, c = a, d = a;
            var angles = _angles.Start + x;
            foreach (var side in along)
            {
                (a, b) = (a + TLanes.Load(angles + side), b + TLanes.Load(angles + side + lanes));
                (c, d) = (c + TLanes.Load(angles + side + 2 * lanes), d + TLanes.Load(angles + side + 3 * lanes));
            }
            foreach (var side in against)
            {
                (a, b) = (a - TLanes.Load(angles + side), b - TLanes.Load(angles + side + lanes));
                (c, d) = (c - TLanes.Load(angles + side + 2 * lanes), d - TLanes.Load(angles + side + 3 * lanes));
            }
            if (TLanes.AboveBits(TLanes.Max(TLanes.Max(a, b), TLanes.Max(c, d)), turn) == 0)
                continue;
            var winding = TLanes.AboveBits(a, turn) | TLanes.AboveBits(b, turn) << lanes
                | TLanes.AboveBits(c, turn) << 2 * lanes | TLanes.AboveBits(d, turn) << 3 * lanes;
            for (; winding != 0 && x + BitOperations.TrailingZeroCount(winding) is var at && at < width; winding &= winding - 1)
                Record(new(face, at, y), along, against);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Record(Vortex vortex, nint[] along, nint[] against)
    {
        var circulation = 0;
        foreach (var side in along)
            circulation += (int)_angles.Start[side + vortex.X];
        foreach (var side in against)
            circulation -= (int)_angles.Start[side + vortex.X];
        for (long left = Math.Abs(circulation); left > _turn / 2; left -= _turn)
            (circulation > 0 ? _vortices : _antivortices).Add(vortex);
    }
}
