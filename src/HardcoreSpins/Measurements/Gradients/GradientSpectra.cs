using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// The three spectra for the waves of one direction. A bond's angle counts as a vector along the bond, at its middle, scaled so
/// that a uniform twist gives its own gradient. The transverse part is taken from its curl, the vortices: on the square lattice
/// that is the same, and on the others it keeps out the spin waves within a cell.
/// </summary>
internal sealed class GradientSpectra
{
    // A bond whose ends differ by less than this along the wave lies within a crest, and has no longitudinal part.
    private const double WithinCrest = 1e-6;

    private readonly (int X, int Y) _wave;
    private readonly int _crests, _waves, _pitch;
    private readonly double _perArea, _perCharge;

    // The distance along the crests that a step of one cell makes, along either of the cell's vectors. Its sign
    // follows the sense in which the charges are counted.
    private readonly (double U, double V) _sideways;
    private readonly (LineSums Line, Profile Profile, double Weight)[] _bonds;

    // For each kind of face: the charges, and the steps that the strings' density makes half a crest beyond them.
    private readonly (Profile Charges, Profile Steps)[] _faces;

    // This configuration's Fourier transforms. Each has the real parts of all waves, and from _pitch on the imaginary parts.
    private readonly double[] _gradient, _charge, _steps;

    // 1/(2 sin(κ/2)), with κ the phase from crest to crest.
    private readonly double[] _perDifference;

    /// <param name="wave">The turns that the longest wave makes along each side.</param>
    /// <param name="share">This direction's weight in the mean.</param>
    public GradientSpectra(Point point, BalancedDrawing drawing, (int X, int Y) wave, WaveTable table, double share)
    {
        var geometry = point.Model.Geometry;
        _wave = wave;
        _crests = table.Crests;
        _waves = table.Waves;
        _pitch = table.Pitch;

        // Neighbouring crests are as far apart as the rows are.
        var frame = TorusFrame.Of(geometry);
        var spacing = frame.Area;
        var slant = frame.Slant;
        _perArea = share / (point.Size.Sites * frame.Area);
        _perCharge = Math.Tau * spacing;
        _sideways = (drawing.Handedness * (wave.X * slant - wave.Y), drawing.Handedness * (wave.X - wave.Y * slant));

        var bonds = geometry.Bonds
            .Select(bond => (From: drawing.Sites[bond.From], To: CellAlgebra.PlaceOf(drawing.Sites, bond.To))).ToArray();
        var squaredLengths = bonds.Select(bond => (U: bond.To.X - bond.From.X, V: bond.To.Y - bond.From.Y))
            .Sum(step => step.U * step.U + step.V * step.V + 2 * slant * step.U * step.V);
        var scale = 2 * frame.Area / squaredLengths;
        List<(LineSums, Profile, double)> crossing = [];
        foreach (var (index, bond) in bonds.Index())
        {
            var from = Along(bond.From);
            var to = Along(bond.To);
            if (Math.Abs(to - from) <= WithinCrest)
                continue;
            var weight = scale * spacing * (to - from);
            crossing.Add((new LineSums(index, wave, point.Size), new Profile(table, (from + to) / 2), weight));
        }
        _bonds = [.. crossing];

        _faces = [.. drawing.Faces.Select(Along).Select(at => (new Profile(table, at), new Profile(table, at + 0.5)))];
        _gradient = new double[2 * _pitch];
        _charge = new double[2 * _pitch];
        _steps = new double[2 * _pitch];
        _perDifference = [.. Enumerable.Range(1, _waves).Select(n => 0.5 / Trig.SinCosOfTurns(0.5 * n / _crests).Sin)];
    }

    public IEnumerable<LineSums> Lines => _bonds.Select(bond => bond.Line);

    /// <summary>Adds this configuration's spectra to a bin's sums, once the <see cref="Lines"/> are filled.</summary>
    /// <param name="radians">The unit of the lines' sums.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<TDoubles>(ReadOnlySpan<VortexPair> pairs, double radians, Span<double> sums)
        where TDoubles : struct, ILanes<TDoubles, double>
    {
        Array.Clear(_gradient);
        foreach (var (line, profile, weight) in _bonds)
        {
            line.MoveTo(profile, weight * radians);
            profile.MoveTo<TDoubles>(_gradient);
        }
        for (int re = 0, im = _pitch; re < _waves; re++, im++)
            sums[re] += (_gradient[re] * _gradient[re] + _gradient[im] * _gradient[im]) * _perArea;
        if (pairs.IsEmpty)
            return;

        Transform<TDoubles>(pairs);
        for (int re = 0, im = _pitch; re < _waves; re++, im++)
        {
            var weight = _perDifference[re];
            var perCharge = weight * _perCharge;
            sums[_waves + re] += (_charge[re] * _charge[re] + _charge[im] * _charge[im]) * perCharge * perCharge * _perArea;
            sums[2 * _waves + re] += (_gradient[re] * _steps[im] - _gradient[im] * _steps[re]) * weight * _perArea;
        }
    }

    /// <summary>How many crests lie between the origin and a place.</summary>
    private double Along(Position place) => _wave.X * place.X + _wave.Y * place.Y;

    private int CrestOf(Vortex vortex) => (_wave.X * vortex.X + _wave.Y * vortex.Y + _crests) % _crests;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform<TDoubles>(ReadOnlySpan<VortexPair> pairs) where TDoubles : struct, ILanes<TDoubles, double>
    {
        foreach (var (plus, minus, u, v) in pairs)
        {
            _faces[plus.Face].Charges.Add(CrestOf(plus), 1);
            _faces[minus.Face].Charges.Add(CrestOf(minus), -1);

            // The string is shared evenly among the crests from one vortex to the other, both included.
            var extent = Along(new(u, v));
            var density = Math.Tau * (_sideways.U * u + _sideways.V * v) / (Math.Abs(extent) + 1);
            var (first, last) = extent < 0 ? (plus, minus) : (minus, plus);
            _faces[first.Face].Steps.Add((CrestOf(first) + _crests - 1) % _crests, -density);
            _faces[last.Face].Steps.Add(CrestOf(last), density);
        }
        Array.Clear(_charge);
        Array.Clear(_steps);
        foreach (var (charges, steps) in _faces)
        {
            charges.MoveTo<TDoubles>(_charge);
            steps.MoveTo<TDoubles>(_steps);
        }
    }
}
