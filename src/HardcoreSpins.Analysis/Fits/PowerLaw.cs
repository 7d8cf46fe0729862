namespace HardcoreSpins.Analysis;

/// <summary>y = prefactor · x^power, fitted as a weighted straight line in the logarithms.</summary>
/// <param name="Data">What was fitted.</param>
public sealed record PowerLaw(Estimate Prefactor, Estimate Power, double? Chi2PerDof, IReadOnlyList<Datum> Data)
{
    /// <summary>Data that are not positive are passed over. Null where fewer than two different x remain.</summary>
    public static PowerLaw? Of(IEnumerable<Datum> data)
    {
        Datum[] used = [.. data.Where(datum => datum is { X: > 0, Y: > 0, Error: > 0 })];
        Datum[] logarithms = [.. used.Select(datum => new Datum(Math.Log(datum.X), Math.Log(datum.Y), datum.Error / datum.Y))];
        if (LinearFit.Polynomial(logarithms, 1) is not { } line)
            return null;
        var prefactor = Math.Exp(line[0].Value);
        return double.IsFinite(prefactor * line[0].Error!.Value)
            ? new PowerLaw(new Estimate(prefactor, prefactor * line[0].Error), line[1], line.Chi2PerDof, used)
            : null;
    }

    public double At(double x) => Prefactor.Value * Math.Pow(x, Power.Value);

    /// <summary>A quantity that follows from this law, with the law's χ² and data.</summary>
    internal Fit Giving(string name, Estimate estimate, string note = "") => new(name, estimate)
    {
        Chi2PerDof = Chi2PerDof,
        Count = Data.Count,
        Law = this,
        Note = note,
        Bias = IsPoor() ? "a poor fit: the error does not cover the corrections to the power law" : "",
    };

    private bool IsPoor()
    {
        var freedom = Data.Count - 2;
        return new Quality((Chi2PerDof ?? 0) * freedom, freedom).IsPoor;
    }
}
