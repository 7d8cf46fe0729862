using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// The disordered start of XY and clock spins. Both descend as 32-bit fractions of a turn, and clock spins are rounded when they
/// are written.
/// </summary>
internal sealed class DisorderedAngles : DisorderedStart
{
    private readonly Ring _ring;
    private readonly uint[] _angles;
    private readonly long _flatBottom;
    private readonly uint _twist;

    public DisorderedAngles(Lattice lattice) : base(lattice)
    {
        _ring = lattice.Ring;
        _angles = new uint[lattice.Point.Sites];
        _twist = AngleOf(_ring.Twist);

        // The potential rises a little inside the hard window, so that the descent crosses its edge in a finite time.
        _flatBottom = AngleOf(_ring.HalfWindow) / 16 * 15;
    }

    protected override void Draw(int site, ref RandomStream random) => _angles[site] = RandomAngle(site, ref random);

    // A spin's potential has a curvature of at most its number of neighbours, so this step never overshoots.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Descend(int site, ReadOnlySpan<int> neighbours)
    {
        long force = 0;
        foreach (var neighbour in neighbours)
            force += Excess(_angles[neighbour], _angles[site]);
        _angles[site] += (uint)(force / neighbours.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Quench(int site, ReadOnlySpan<int> neighbours, ref RandomStream random)
    {
        var offer = RandomAngle(site, ref random);
        if (Energy(offer, neighbours) < Energy(_angles[site], neighbours))
            _angles[site] = offer;
    }

    protected override void Write()
    {
        var row = new uint[Width];
        for (var y = 0; y < Lattice.Sites.Rows; y++)
        {
            for (var x = 0; x < row.Length; x++)
            {
                var site = y * Width + x;
                var lowest = LowestState(site);
                var aboveLowest = _angles[site] - AngleOf(lowest);
                var nearestState = ((aboveLowest * _ring.States + (1UL << 31)) >> 32) % _ring.States;
                row[x] = _ring.Unit * (uint)nearestState + lowest;
            }
            Lattice.WriteRow(y, row);
        }
    }

    protected override bool Conflicts(int site, int other) =>
        !_ring.Allows(Lattice[site % Width, site / Width], Lattice[other % Width, other / Width]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Energy(uint angle, ReadOnlySpan<int> neighbours)
    {
        var energy = 0.0;
        foreach (var neighbour in neighbours)
        {
            double excess = Excess(_angles[neighbour], angle);
            energy += excess * excess;
        }
        return energy;
    }

    /// <summary>
    /// How far a neighbour lies beyond the potential's flat bottom, with its sign. The potential is the square of this.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Excess(uint neighbour, uint angle)
    {
        long difference = (int)(neighbour + _twist - angle);
        var over = difference - _flatBottom;
        var under = difference + _flatBottom;

        // This is max(over, 0) + min(under, 0). It uses masks, because the processor could not predict a branch here.
        return (over & ~(over >> 63)) + (under & (under >> 63));
    }

    private uint RandomAngle(int site, ref RandomStream random) =>
        AngleOf(_ring.Unit * random.NextBelow(_ring.States) + LowestState(site));

    private uint LowestState(int site) =>
        _ring.Unit == 1 ? 0 : _ring.LowestState(Lattice.Sites.ColourOf(site % Width, site / Width));

    private uint AngleOf(uint point) => (uint)(((ulong)point << 32) / _ring.Size);
}
