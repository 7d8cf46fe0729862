using System.Numerics;

namespace HardcoreSpins.Transfer;

/// <summary>Searches the sectors of one cylinder for the two eigenvalues of largest modulus.</summary>
internal sealed class SpectrumSolver(Cylinder cylinder, IProgress<TransferProgress>? progress, CancellationToken cancellation)
{
    // Beyond N = 256p′ the gap nears the rounding of the eigenvalues.
    private const int WeakTwistRatio = 256;

    // A sector is dropped once its eigenvalue is known this well and lies clearly below the best so far.
    private const double ScreeningTolerance = 1e-3;

    // "Clearly" means by this many times its residual.
    private const double ScreeningResiduals = 10;

    // Moduli that differ by less than this share are equal, as those of the charges of a Potts model are.
    private const double TieTolerance = 1e-11;

    // An imaginary part below this share of Λ1 is rounding.
    private const double RealTolerance = 1e-9;

    // A state of a charged sector is a complex number, which takes two doubles.
    private const int MostLanes = 2;

    private readonly Arnoldi _arnoldi = new(MostLanes * (int)cylinder.States(0));
    private readonly double[] _scratch = new double[MostLanes * (int)cylinder.WorkingStates(0)];

    /// <summary>The matrix at winding 0, which is the largest sector.</summary>
    private readonly RowOperator _unwound = new(cylinder, winding: 0);

    // A periodic cylinder's matrix is Hermitian, so an eigenvalue's error is the square of its residual.
    private double Tolerance => cylinder.IsShifted ? 1e-14 : 1e-9;

    /// <summary>The memory that a solver holds, and the length of its longest array.</summary>
    public static (double Bytes, double Longest) Needs(Cylinder cylinder)
    {
        var states = cylinder.States(0);
        var working = cylinder.WorkingStates(0);
        var vectorBytes = MostLanes * sizeof(double) * (Arnoldi.Vectors * states + working);
        // The operators of the windings 0 and 1 each hold an index for every state in every pass.
        var endIndices = 2 * states * (cylinder.IsShifted ? 1 : cylinder.PPrime);
        return (vectorBytes + sizeof(int) * endIndices + cylinder.Chains.TableBytes, MostLanes * working);
    }

    public double Lambda1() => SolveSector(_unwound, new NeutralSeam(), "Λ1", values => ResidualExcess(values[0]))[0].Modulus;

    public Spectrum Solve()
    {
        // Frozen spins: one spin fixes all others, so every charge has the modulus 1.
        if (cylinder.PPrime == 1)
            return new Spectrum(cylinder.Width, Lambda1: 1, Staggering(1), new Sector(1, 0), Gap: 0, cylinder.IsShifted);
        // Free spins: the matrix has rank 1, and a search would find only rounding.
        if (cylinder.PPrime == cylinder.N)
            return new Spectrum(cylinder.Width, Lambda1(), 0, new Sector(1, 0), double.PositiveInfinity, IsShifted: false);
        if (cylinder.N > WeakTwistRatio * cylinder.PPrime)
            return SolveWeakTwist();

        var second = LeadingOfCharge(1, cylinder.N, rival: 0);
        var sector = new Sector(Charge: 1, Winding: 0);

        // Without defects the modulus falls as the twist 2πq/N grows, so the cost need not grow with N. With them N < 2p′.
        var lastCharge = cylinder.Model.ForbidsDefects ? Math.Min(2, cylinder.N / 2) : cylinder.N / 2;
        for (var charge = 2; charge <= lastCharge; charge++)
            Consider(LeadingOfCharge(charge, cylinder.N, second.Magnitude), new Sector(charge, Winding: 0));

        // The neutral sector holds Λ1, so its candidate is its second eigenvalue.
        var neutral = SolveSector(_unwound, new NeutralSeam(), "charge 0", values =>
            Math.Max(ResidualExcess(values[0]), ResidualExcess(values[1], second.Magnitude)));
        Consider(neutral.ElementAtOrDefault(1).Value, new Sector(Charge: 0, Winding: 0));

        // No charge beats the neutral sector of its own winding, whose entries are the moduli of its entries.
        if (cylinder.MaxWinding > 0)
        {
            var wound = SolveSector(new RowOperator(cylinder, winding: 1), new NeutralSeam(), "winding 1", values =>
                ResidualExcess(values[0], second.Magnitude));
            Consider(wound[0].Value, new Sector(Charge: 0, Winding: 1));
        }

        var lambda1 = neutral[0].Modulus;
        var imaginary = Math.Abs(second.Imaginary);
        var lambda2 = new Complex(second.Real, imaginary > RealTolerance * lambda1 ? imaginary : 0);
        return new Spectrum(cylinder.Width, lambda1, lambda2, sector, Math.Log(lambda1 / second.Magnitude), cylinder.IsShifted);

        // A tie goes to the sector that was tried first.
        void Consider(Complex value, Sector from)
        {
            if (value.Magnitude > second.Magnitude * (1 + TieTolerance))
            {
                second = value;
                sector = from;
            }
        }
    }

    // N²·gap is a smooth function of 1/N², so a line through two smaller N gives it to about 9 digits.
    private Spectrum SolveWeakTwist()
    {
        var lambda1 = Lambda1();
        double actualN = cylinder.N;
        double nearN = WeakTwistRatio * cylinder.PPrime;
        var farN = nearN / 2;
        // In 1/N², the far point lies at 4 times the near one. This is 0 at the near point, and 1 at the far one.
        var position = (nearN * nearN / (actualN * actualN) - 1) / 3;
        var gap = double.Lerp(ScaledGap(nearN), ScaledGap(farN), position) / (actualN * actualN);
        return new Spectrum(
            cylinder.Width, lambda1, Staggering(1) * lambda1 * Math.Exp(-gap), new Sector(1, 0), gap, cylinder.IsShifted);

        double ScaledGap(double n) => n * n * Math.Log(lambda1 / LeadingOfCharge(1, n, rival: 0).Magnitude);
    }

    /// <summary>The eigenvalue of largest modulus at winding 0, with the twist 2π·charge/n.</summary>
    /// <param name="rival">A modulus below which the eigenvalue is needed only roughly.</param>
    private Complex LeadingOfCharge(int charge, double n, double rival)
    {
        var middle = (cylinder.PPrime - 1) / 2.0;
        var phases = Enumerable.Range(0, cylinder.PPrime)
            .Select(step => Complex.FromPolarCoordinates(1, Math.Tau * charge * (step - middle) / n));
        var values = SolveSector(
            _unwound, new ChargedSeam([.. phases]), $"charge {charge}", values => ResidualExcess(values[0], rival));
        return Staggering(charge) * values[0].Value;
    }

    // Steps leave out the half turn between neighbours of an exclusion model.
    private int Staggering(int charge) => cylinder.Model.Sense == Sense.Exclusion && charge % 2 == 1 ? -1 : 1;

    /// <summary>How many times too large a residual still is. At 1 or less, the value is known well enough.</summary>
    private double ResidualExcess(RitzValue value, double rival = 0)
    {
        var isBeaten = value.Modulus + ScreeningResiduals * value.Residual < rival;
        var allowed = isBeaten ? ScreeningTolerance * rival : Tolerance * value.Modulus;
        return value.Residual / allowed;
    }

    /// <param name="excessOf">The largest <see cref="ResidualExcess"/> of the values that are wanted.</param>
    private RitzValue[] SolveSector<TSeam>(RowOperator row, TSeam seam, string task, Func<RitzValue[], double> excessOf)
        where TSeam : struct, ISeam<double>
    {
        // For the progress: a product gains about a third of a digit.
        const int ProductsPerDigit = 3;
        const int MostProductsToCome = 30;
        var products = 0;
        var excess = double.PositiveInfinity;
        return _arnoldi.Solve(row.States * seam.Lanes, Multiply, IsDone);

        bool IsDone(RitzValue[] values)
        {
            excess = excessOf(values);
            return excess <= 1;
        }

        void Multiply(double[] source, double[] target)
        {
            cancellation.ThrowIfCancellationRequested();
            var toCome = Math.Clamp(ProductsPerDigit * Math.Log10(excess), 1, MostProductsToCome);
            progress?.Report(new TransferProgress(cylinder.Width, task, products / (products + toCome)));
            row.Apply(seam, source, target, _scratch);
            products++;
        }
    }
}
