using System.Numerics;

namespace HardcoreSpins.Transfer;

/// <summary>Searches the sectors of one cylinder for the two eigenvalues of largest modulus.</summary>
internal sealed class SpectrumSolver(Cylinder cylinder, IProgress<TransferProgress>? progress, CancellationToken cancellation)
{
    // Beyond N = 256p′ the gap nears the rounding of the eigenvalues.
    private const int WeakTwistRatio = 256;

    // A sector is dropped once its eigenvalue is known this well and lies clearly below the best so far.
    private const double ScreeningTolerance = 1e-3;

    private readonly Arnoldi _arnoldi = new(2 * (int)cylinder.States(0));
    private readonly double[] _scratch = new double[2 * (int)cylinder.WorkingStates(0)];
    private readonly RowOperator _level = new(cylinder, 0);

    // A periodic cylinder's matrix is Hermitian, so an eigenvalue's error is the square of its residual.
    private double Tolerance => cylinder.IsShifted ? 1e-14 : 1e-9;

    /// <summary>The memory that a solver holds, and the length of its longest array.</summary>
    public static (double Bytes, double Longest) Needs(Cylinder cylinder)
    {
        var (states, working) = (cylinder.States(0), cylinder.WorkingStates(0));
        var endIndices = 2 * states * (cylinder.IsShifted ? 1 : cylinder.PPrime);
        return (16 * (Arnoldi.Vectors * states + working) + 4 * endIndices + cylinder.Chains.TableBytes, 2 * working);
    }

    public double Lambda1() => Solve(_level, new NeutralSeam(), "Λ1", values => Distance(values[0]))[0].Modulus;

    public Spectrum Solve()
    {
        if (cylinder.PPrime == 1)
            return new Spectrum(cylinder.Width, 1, Staggering(1), new Sector(1, 0), 0, cylinder.IsShifted);
        // Free spins: the matrix has rank 1, and a search would find only rounding.
        if (cylinder.PPrime == cylinder.N)
            return new Spectrum(cylinder.Width, Lambda1(), 0, new Sector(1, 0), double.PositiveInfinity, IsShifted: false);
        if (cylinder.N > WeakTwistRatio * cylinder.PPrime)
            return SolveWeakTwist();

        var (second, sector) = (Charged(1, cylinder.N, rival: 0), new Sector(1, 0));
        void Consider(Complex value, Sector from)
        {
            // Equal moduli, as between the charges of a Potts model, go to the first sector tried.
            if (value.Magnitude > second.Magnitude * (1 + 1e-11))
                (second, sector) = (value, from);
        }

        // Without defects the modulus falls as the twist 2πq/N grows, so the cost need not grow with N. With them N < 2p′.
        var lastCharge = cylinder.Model.ForbidsDefects ? Math.Min(2, cylinder.N / 2) : cylinder.N / 2;
        for (var charge = 2; charge <= lastCharge; charge++)
            Consider(Charged(charge, cylinder.N, second.Magnitude), new Sector(charge, 0));

        var neutral = Solve(_level, new NeutralSeam(), "charge 0", values =>
            Math.Max(Distance(values[0]), Distance(values[1], second.Magnitude)));
        Consider(neutral.ElementAtOrDefault(1).Value, new Sector(0, 0));

        // No charge beats the neutral sector of its own winding, whose entries are the moduli of its entries.
        if (cylinder.MaxWinding > 0)
        {
            var wound = Solve(new RowOperator(cylinder, 1), new NeutralSeam(), "winding 1", values =>
                Distance(values[0], second.Magnitude));
            Consider(wound[0].Value, new Sector(0, 1));
        }

        var lambda1 = neutral[0].Modulus;
        var above = new Complex(second.Real, Math.Abs(second.Imaginary) > 1e-9 * lambda1 ? Math.Abs(second.Imaginary) : 0);
        return new Spectrum(cylinder.Width, lambda1, above, sector, Math.Log(lambda1 / second.Magnitude), cylinder.IsShifted);
    }

    // N²·gap is a smooth function of 1/N², so two smaller N give it to about 9 digits.
    private Spectrum SolveWeakTwist()
    {
        var lambda1 = Lambda1();
        double ScaledGap(double n) => n * n * Math.Log(lambda1 / Charged(1, n, rival: 0).Magnitude);
        double near = WeakTwistRatio * cylinder.PPrime, far = near / 2, actual = cylinder.N;
        var scaled = double.Lerp(ScaledGap(near), ScaledGap(far), (near * near / (actual * actual) - 1) / 3);
        var gap = scaled / (actual * actual);
        return new Spectrum(
            cylinder.Width, lambda1, Staggering(1) * lambda1 * Math.Exp(-gap), new Sector(1, 0), gap, cylinder.IsShifted);
    }

    private Complex Charged(int charge, double n, double rival)
    {
        var middle = (cylinder.PPrime - 1) / 2.0;
        var phases = Enumerable.Range(0, cylinder.PPrime)
            .Select(step => Complex.FromPolarCoordinates(1, Math.Tau * charge * (step - middle) / n));
        var values = Solve(_level, new ChargedSeam([.. phases]), $"charge {charge}", values => Distance(values[0], rival));
        return Staggering(charge) * values[0].Value;
    }

    // Steps leave out the half turn between neighbours of an exclusion model.
    private int Staggering(int charge) => cylinder.Model.Sense == Sense.Exclusion && charge % 2 == 1 ? -1 : 1;

    /// <summary>How many times too large a residual still is.</summary>
    private double Distance(RitzValue value, double rival = 0)
    {
        var beaten = value.Modulus + 10 * value.Residual < rival;
        return value.Residual / (beaten ? ScreeningTolerance * rival : Tolerance * value.Modulus);
    }

    private RitzValue[] Solve<TSeam>(RowOperator row, TSeam seam, string task, Func<RitzValue[], double> distance)
        where TSeam : struct, ISeam<double>
    {
        var (products, remaining) = (0, double.PositiveInfinity);
        return _arnoldi.Solve(row.States * seam.Lanes, Multiply, values => (remaining = distance(values)) <= 1);

        void Multiply(double[] source, double[] target)
        {
            cancellation.ThrowIfCancellationRequested();
            // A product gains about a third of a digit.
            var toCome = Math.Clamp(3 * Math.Log10(remaining), 1, 30);
            progress?.Report(new TransferProgress(cylinder.Width, task, products / (products + toCome)));
            row.Apply(seam, source, target, _scratch);
            products++;
        }
    }
}
