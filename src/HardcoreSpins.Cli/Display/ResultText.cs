using HardcoreSpins.Analysis;

namespace HardcoreSpins.Cli;

/// <summary>A sweep's results as tables to read. The CSV files hold the same with every digit.</summary>
internal static class ResultText
{
    public static void Print(SweepResults results)
    {
        IEnumerable<string>[] tables = [Points(results.Points), Exponents(results.Models), Fits(results.Fits)];
        var text = string.Join("\n\n", tables.Select(lines => string.Join('\n', lines)).Where(table => table != ""));
        if (text != "")
            Console.Out.WriteLine(text);
    }

    public static IEnumerable<string> Points(IReadOnlyList<PointResult> points) => new TextTable<PointResult>(points)
        .With("model", point => point.Point.Model)
        .With("L", point => point.Point.Size, alignRight: true)
        .With("bins", point => point.Bins, alignRight: true)
        .With("χ", point => point.Chi)
        .With("U", point => point.Binder)
        .With("ξ/L", point => point.XiOverL)
        .With("cluster size", point => point.ClusterSize)
        .With("⟨s·s⟩", point => point.NeighbourCorrelation)
        .With("χ_b", point => point[Observables.ChiBond])
        .With("flags", point => string.Join(' ', point.FlagNames))
        .Lines();

    public static IEnumerable<string> Exponents(IReadOnlyList<ModelResult> models) => new TextTable<ModelResult>(models)
        .With("model", model => model.Model)
        .With("η", model => model.Eta)
        .With("η′", model => model.EtaPrime)
        .With("ηN²", model => model.Model.N is { } n ? model.Eta?.Scaled((double)n * n) : null)
        .With("a", model => model[Analysis.Exponents.BondExponent])
        .With("d_F", model => model[Analysis.Exponents.FractalDimension])
        .With("τ", model => model[Analysis.Exponents.ClusterExponent])
        .With("χ²/dof", model => $"{model.Chi2PerDof:0.00}")
        .With("phase", model => model.PhaseName)
        .With("note", model => model.Note)
        .Lines();

    private static IEnumerable<string> Fits(IReadOnlyList<Fit> fits) =>
        new TextTable<Fit>([.. fits.Where(fit => fit.Estimate is not null)])
        .With("fit", fit => fit.Name)
        .With("value", fit => fit.Estimate)
        .With("systematic", fit => $"{fit.SystematicError:g2}")
        .With("χ²/dof", fit => $"{fit.Chi2PerDof:0.00}")
        .With("from", fit => fit.Note)
        .Lines();
}
