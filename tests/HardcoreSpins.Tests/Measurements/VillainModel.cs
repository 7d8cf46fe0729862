using System.Numerics;

namespace HardcoreSpins.Tests.Measurements;

/// <summary>
/// Soft spins with the weight exp(−K d²/2) on each bond, where d is the angle across it plus any whole turns. Its d is exactly
/// Gaussian but for the vortices, so the helicity modulus is β₀ − β₀²S_T, with 1/β₀ the longitudinal spectrum.
/// </summary>
internal sealed class VillainModel
{
    private readonly Point _point;
    private readonly double _coupling, _scale;
    private readonly double[] _spins, _angles;
    private readonly (int From, int To, Complex Weight)[] _bonds;
    private readonly (int Bond, int Sign)[][] _ofSite;
    private readonly ((int Bond, int Sign)[] Sides, Complex Weight)[] _faces;
    private RandomStream _random = RandomStream.Named("villain");

    /// <param name="stiffness">β₀.</param>
    public VillainModel(Point point, double stiffness)
    {
        var (map, geometry, k) = (new SiteMap(point), point.Model.Geometry, Math.Tau / point.Size.Length);
        var cells = Enumerable.Range(0, point.Size.Sites).Select(cell => (X: cell % map.Width, Y: cell / map.Width)).ToArray();

        // A twist along the length turns each bond by its extent in rows.
        var extents = geometry.Bonds.Sum(bond => Math.Pow(geometry.PlaceOf(bond.To).Y - geometry.Basis[bond.From].Y, 2));
        (_point, _coupling) = (point, stiffness / (extents * geometry.CellArea));
        _scale = 1 / (point.Size.Sites * geometry.CellArea);
        _bonds =
        [
            .. from cell in cells
               from bond in geometry.Bonds
               let rows = (From: geometry.Basis[bond.From].Y, To: geometry.PlaceOf(bond.To).Y)
               select (Site(cell, new(bond.From)), Site(cell, bond.To),
                   Complex.FromPolarCoordinates((rows.To - rows.From) / extents, k * (cell.Y + (rows.From + rows.To) / 2))),
        ];
        var steps = _bonds.Index().SelectMany(bond => new[]
        {
            (bond.Item.From, bond.Item.To, Side: (bond.Index, 1)),
            (From: bond.Item.To, To: bond.Item.From, Side: (bond.Index, -1)),
        }).ToDictionary(step => (step.From, step.To), step => step.Side);
        var leaving = steps.ToLookup(step => step.Key.From, step => step.Value);
        _ofSite = [.. Enumerable.Range(0, point.Sites).Select(site => leaving[site].ToArray())];
        _faces =
        [
            .. from cell in cells
               from face in geometry.Faces
               let row = cell.Y + RowOfVortex(geometry, face)
               select (face.Select((corner, i) => steps[(Site(cell, corner), Site(cell, face[(i + 1) % face.Count]))]).ToArray(),
                   Complex.FromPolarCoordinates(geometry.CellArea / (2 * Math.Sin(k / 2)), k * row)),
        ];
        (_spins, _angles) = (new double[point.Sites], new double[_bonds.Length]);

        int Site((int X, int Y) cell, SiteOffset offset) =>
            map.Step(cell.X, cell.Y * geometry.Basis.Count, offset) is var (x, row) ? row * map.Width + x : 0;
    }

    /// <summary>Adler's overrelaxed heat bath for the spins, then a Metropolis trial of each bond's other way round.</summary>
    public void Sweep()
    {
        const double Relaxation = 1.7;
        for (var site = 0; site < _spins.Length; site++)
        {
            var noise = Math.Sqrt(Relaxation * (2 - Relaxation) / (_coupling * _ofSite[site].Length));
            var pull = 0.0;
            foreach (var (bond, sign) in _ofSite[site])
                pull += sign * _angles[bond];
            var gaussian = Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * Math.Cos(Math.Tau * _random.NextDouble());
            var turn = Relaxation * pull / _ofSite[site].Length + noise * gaussian;
            _spins[site] += turn;
            foreach (var (bond, sign) in _ofSite[site])
                _angles[bond] -= sign * turn;
        }
        foreach (ref var angle in _angles.AsSpan())
        {
            var other = angle - Math.CopySign(Math.Tau, angle);
            var cost = _coupling * (other * other - angle * angle) / 2;
            if (cost < 20 && _random.NextDouble() < Math.Exp(-cost))
                angle = other;
        }
    }

    /// <summary>The longitudinal and the transverse power of the longest wave along the length, with the whole turns.</summary>
    public (double Longitudinal, double Transverse) Powers()
    {
        Complex along = 0, curl = 0;
        for (var bond = 0; bond < _bonds.Length; bond++)
            along += _bonds[bond].Weight * _angles[bond];
        foreach (var (sides, weight) in _faces)
        {
            foreach (var (bond, sign) in sides)
                curl += weight * (sign * _angles[bond]);
        }
        return (_scale * along.Magnitude * along.Magnitude, _scale * curl.Magnitude * curl.Magnitude);
    }

    /// <summary>Copies the spins alone, which hides the whole turns.</summary>
    public void WriteTo(Lattice lattice)
    {
        Span<uint> row = stackalloc uint[_point.Size.Width];
        for (var site = 0; site < _spins.Length; site++)
        {
            row[site % row.Length] = (uint)(long)(_spins[site] / Math.Tau * lattice.Ring.Size);
            if ((site + 1) % row.Length == 0)
                lattice.WriteRow(site / row.Length, row);
        }
    }

    // A vortex sits in the middle of a regular face or a rhombus. With equal couplings on the union-jack lattice it sits halfway
    // from a triangle's long side to its apex, since a bond's dual must be as long in proportion as every other's.
    private static double RowOfVortex(Geometry geometry, IReadOnlyList<SiteOffset> face)
    {
        var apex = face.Where(corner => geometry == Geometry.UnionJack && corner.Basis == 1);
        return face.Concat(apex).Average(corner => geometry.PlaceOf(corner).Y);
    }
}
