using HardcoreSpins.Analysis;

namespace HardcoreSpins.Cli;

/// <summary>A sweep's results as tables to read. The CSV files hold the same with every digit.</summary>
internal static class ResultText
{
    private const int LinesPerWrite = 1000;

    public static void Print(SweepResults results)
    {
        foreach (var lines in Lines(results, Window.Width).Chunk(LinesPerWrite))
            Console.Out.WriteLine(string.Join('\n', lines));
    }

    public static string Of(SweepResults results, int width) => string.Join('\n', Lines(results, width));

    private static IEnumerable<string> Lines(SweepResults results, int width)
    {
        IEnumerable<string>[] tables =
        [
            Points(results.Points).Lines(width), Exponents(results.Models).Lines(width), Fits(results.Fits).Lines(width),
            Rounds(results.Searches).Lines(width), Transitions(results.Transitions, width),
        ];
        return Window.WithGapsBetween(tables.Where(lines => lines.Any()));
    }

    private static TextTable<PointResult> Points(IReadOnlyList<PointResult> points) => new TextTable<PointResult>(points)
        .With("model", point => point.Point.Model)
        .With("L", point => point.Point.Size, alignRight: true)
        .With("bins", point => point.Bins, alignRight: true)
        .With("samples", point => point.Samples, alignRight: true)
        .With("χ", point => point.Chi)
        .With("U", point => point.Binder)
        .With("ξ/L", point => point.XiOverL)
        .With("cluster size", point => point.ClusterSize)
        .With("⟨s·s⟩", point => point.NeighbourCorrelation)
        .With("χ_b", point => point[Observables.ChiBond])
        .With("chirality", point => point[Observables.Chirality])
        .With("β", point => point[Observables.Helicity])
        .With("pressure", point => point[Observables.Pressure])
        .With("entropy", point => point[Observables.Entropy])
        .WithFlags("flags", point => point.FlagNames)
        .WithFlags("rare", point => point.RareObservables);

    public static TextTable<ModelResult> Exponents(IReadOnlyList<ModelResult> models) => new TextTable<ModelResult>(models)
        .With("model", model => model.Model)
        .WithFlags("flags", model => model.FlagNames)
        .With("η", model => model.Eta)
        .With("η′", model => model.EtaPrime)
        .With("ηN²", model => model.Model.N is { } n && SpinSystem.Of(model.Model) == SpinSystem.SquareXY
            ? model.Eta?.Scaled((double)n * n)
            : null)
        .With("a", model => model[Analysis.Exponents.BondExponent])
        .With("d_F", model => model[Analysis.Exponents.FractalDimension])
        .With("τ", model => model[Analysis.Exponents.ClusterExponent])
        .With("d_cluster", model => model.Fits.GetValueOrDefault(Analysis.Exponents.LargestClusterDimension)?.WithTotalError)
        .With("d_hull", model => model.Fits.GetValueOrDefault(Analysis.Exponents.HullDimension)?.WithTotalError)
        .With("margin", model => model.Fits.GetValueOrDefault(Analysis.Exponents.CriticalMargin)?.WithTotalError)
        .With("entropy", model => model.Fits.GetValueOrDefault(Analysis.Exponents.Entropy)?.WithTotalError)
        .With("χ²/dof of η", model => $"{model.Chi2PerDof:0.00}")
        .With("phase", model => model.PhaseName)
        .WithNote("note", model => Sentences.Joined(model.Bias, model.Note));

    public static TextTable<(SpinSystem System, SearchRound Round)> Rounds(IReadOnlyList<SearchTrail> searches) =>
        new TextTable<(SpinSystem System, SearchRound Round)>(
            [.. searches.SelectMany(search => search.Rounds.Select(round => (search.Goal.System, round)))])
        .With("search", row => searches.Count > 1 ? row.System : null)
        .With("round", row => row.Round.Number, alignRight: true)
        .With("Δc/π after it", row => row.Round.WithTotalError)
        .WithNote("choice", row => Sentences.Joined(row.Round.Plan, row.Round.Note));

    /// <summary>A short line for each fact, since a table would push the caveat out of the window.</summary>
    public static IEnumerable<string> Transitions(IReadOnlyList<Transition> transitions, int width) =>
        transitions.SelectMany(Facts).SelectMany(line => Window.Wrap(line, width));

    private static IEnumerable<string> Facts(Transition transition)
    {
        var kind = transition.Kind switch
        {
            TransitionKind.KosterlitzThouless => "Kosterlitz-Thouless transition",
            TransitionKind.Continuous => "continuous transition",
            TransitionKind.None => "no transition in this range",
            _ => transition.DeltaOverPi is null ? "no estimate of a transition" : "transition",
        };
        string[] details =
        [
            transition.Caveat,
            transition.ErrorsText,
            Sentences.Joined(Labelled("ν = ", $"{transition.Nu}"), Labelled("η = ", $"{transition.Eta}")),
            Sentences.Joined(Labelled("method: ", transition.Method), Labelled("χ²/dof = ", $"{transition.Chi2PerDof:0.00}")),
            transition.Basis,
        ];
        var angle = transition.DeltaOverPi is null ? "" : $" at Δc = {transition.AngleText}";
        var headline = $"{transition.System}: {kind}{angle}";
        return details.Where(line => line != "").Select(line => "  " + line).Prepend(headline);
    }

    private static TextTable<Fit> Fits(IReadOnlyList<Fit> fits) =>
        new TextTable<Fit>([.. fits.Where(fit => fit.Estimate is not null)])
        .With("system", fit => fits.DistinctBy(other => other.System).Skip(1).Any() ? fit.System : null)
        .With("fit", fit => fit.Name)
        .With("value", fit => fit.Estimate)
        .With("systematic", fit => $"{fit.SystematicError:g2}")
        .With("χ²/dof", fit => $"{fit.Chi2PerDof:0.00}")
        .WithFlags("flags", fit => fit.FlagNames)
        .WithNote("note", fit => Sentences.Joined(fit.Bias, fit.Note));

    private static string Labelled(string label, string text) => text == "" ? "" : label + text;
}
