using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Gives a resolved document its meaning as a sweep.</summary>
internal static class SweepReader
{
    private static readonly string[] OnlyAtTop = ["name", "seed", "models", "fit"];
    private static readonly string[] Inherited = [.. PointSettings.Keys, .. ModelKinds.Keys];
    private static readonly string[] TopKeys = [.. OnlyAtTop, .. Inherited];
    private static readonly string[] EntryKeys = [.. ModelReader.Keys, .. Inherited];

    /// <param name="substituted">The keys that substitutions use, which may be the user's own.</param>
    public static Sweep Read(
        ObjectNode root, IReadOnlySet<Key> substituted, IEnumerable<Field> overrides, SweepSource source, WarningList warnings)
    {
        var ownKinds = OwnKind.Find(root, substituted, TopKeys, source.Dialect);
        bool IsOwn(Field field) => substituted.Contains(field.Key)
            && (Section.Find(field.Key, TopKeys) is not { } known || ownKinds.Exists(own => own.Name == known));
        var settings = root with { Fields = [.. root.Fields.Where(field => !IsOwn(field))] };
        var top = new Section(settings, TopKeys, ExplainAtTop);
        if (source.Dialect != Dialect.Version1)
            MissingCommas.Check(settings, warnings);
        IdleOverrides.Warn([.. overrides.Where(IsOwn)], settings, warnings);
        var (defaults, kinds) = (new PointSettings().With(top), ModelKinds.Default(root.Place).With(top));
        var models = top["models"]
            ?? throw root.Place.Error("there are no models: add a line such as models = [{ delta = 0.5pi }]");

        var (points, searches) = (new PointSet(warnings), new SearchReader(warnings));
        var ownSense = root.Fields.FirstOrDefault(field => Section.Find(field.Key, ["sense"]) is not null);
        foreach (var item in Values.SomeItems(models, "models"))
        {
            var entry = new Section(Values.Object(item, "a model", "{ delta = 0.5pi }"), EntryKeys, ExplainInEntry);
            WarnOfShadowedOverrides(top, entry, warnings);
            ownKinds.ForEach(own => own.WarnFor(entry, warnings));
            if (ownSense is not null && entry["sense"] is null)
                warnings.Add(ownSense.Place, $"sense counts only inside a model, and the one {entry.Place.Mention} has none");
            if (SearchReader.IsSearch(entry["delta"]))
                searches.Add(entry, defaults.With(entry), kinds.With(entry));
            else
                AddPoints(points, entry, defaults.With(entry), kinds.With(entry));
        }

        var name = top.Read("name", DefaultName(source.FileName), ReadName);
        var seed = top.Read("seed", 1, (node, key) => Numbers.Whole(node, key, long.MinValue, long.MaxValue));
        var (listed, fit) = (points.Sorted(), top.Read("fit", new FitSettings(), FitReader.Read));
        return new Sweep(name, seed, listed, source) { Fit = fit, Warnings = warnings.Messages }
            .With(searches.Finish(fit, listed));
    }

    private static void AddPoints(PointSet points, Section entry, PointSettings settings, ModelKinds kinds)
    {
        foreach (var point in ModelReader.Read(entry, kinds).SelectMany(model => settings.PointsOf(model, entry.Place)))
            points.Add(point.Value, entry.Place);
    }

    private static void WarnOfShadowedOverrides(Section top, Section entry, WarningList warnings)
    {
        foreach (var key in Inherited)
        {
            if (top[key] is { Place.IsOverride: true } set && entry[key] is { Place.IsOverride: false } && !entry.Appends(key))
                warnings.Add(set.Place, $"the model {entry.Place.Mention} sets {key} itself, and keeps its own");
        }
    }

    private static string ReadName(Node node, string key) => Values.Scalar(node, key).Text.Trim() switch
    {
        "" => throw node.Place.Error("the name is empty"),
        { Length: > SweepLimits.NameLength } =>
            throw node.Place.Error($"a name may have {SweepLimits.NameLength} characters at most"),
        var name when name.Any(char.IsControl) =>
            throw node.Place.Error("a name cannot hold a line break, tab or other control character"),
        var name when name.EnumerateRunes().Contains(System.Text.Rune.ReplacementChar) =>
            throw node.Place.Error("the name is not valid Unicode"),
        var name => name,
    };

    // The path may come from a store written on another operating system.
    private static string DefaultName(string path) =>
        Path.GetFileNameWithoutExtension(path[(path.LastIndexOfAny(['/', '\\']) + 1)..]) is { Length: > 0 } name ? name : "sweep";

    private static string? ExplainAtTop(Key key) => Section.Find(key, ModelReader.Keys) is { } name
        ? $"{name} belongs inside a model, as in models = [{{ {name} = ... }}]"
        : null;

    private static string? ExplainInEntry(Key key) => Section.Find(key, OnlyAtTop) is { } name
        ? $"{name} applies to the whole sweep, and cannot stand inside a model"
        : null;
}
