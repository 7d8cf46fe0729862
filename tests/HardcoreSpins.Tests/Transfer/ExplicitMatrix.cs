using MathNet.Numerics.LinearAlgebra;

namespace HardcoreSpins.Tests.Transfer;

/// <summary>The transfer matrix written out on rows of clock states, with no symmetry used.</summary>
internal sealed class ExplicitMatrix
{
    private readonly Model _model;
    private readonly int _n;
    private readonly int[][] _rows;
    private readonly Matrix<double> _matrix;

    public ExplicitMatrix(Model model, int width)
    {
        (_model, _n) = (model, model.N.Value);
        var shifted = _model.Sense == Sense.Exclusion && width % 2 == 1;
        IEnumerable<int[]> open = Enumerable.Range(0, _n).Select(spin => new[] { spin });
        for (var x = 1; x < width; x++)
            open = from row in open
                   from spin in Enumerable.Range(0, _n)
                   where Allowed(row[^1], spin)
                   select (int[])[.. row, spin];
        _rows = [.. open.Where(row => shifted || Allowed(row[^1], row[0]))];
        _matrix = Matrix<double>.Build.Dense(_rows.Length, _rows.Length, (i, j) =>
            _rows[i].Zip(_rows[j], Allowed).All(ok => ok) && (!shifted || Allowed(_rows[i][^1], _rows[j][0])) ? 1 : 0);
    }

    public System.Numerics.Complex[] Eigenvalues() => [.. _matrix.Evd().EigenValues.OrderByDescending(value => value.Magnitude)];

    public double Configurations(int length) => _matrix.Power(length).Trace();

    public double Correlation(int length, int r)
    {
        var sign = _model.Sense == Sense.Exclusion && r % 2 == 1 ? -1 : 1;
        var weighted = _matrix.Power(r)
            .MapIndexed((i, j, paths) => paths * Math.Cos(Math.Tau * (_rows[i][0] - _rows[j][0]) / _n));
        return sign * (weighted * _matrix.Power(length - r)).Trace() / Configurations(length);
    }

    private bool Allowed(int a, int b)
    {
        var distance = Math.Min(Math.Abs(a - b), _n - Math.Abs(a - b));
        return _model.Sense == Sense.Inclusion ? 2 * distance < _model.PPrime + 1 : 2 * distance >= _n - _model.PPrime + 1;
    }
}
