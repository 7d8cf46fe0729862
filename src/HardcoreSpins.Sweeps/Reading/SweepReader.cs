using System.Text;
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

    /// <summary>Whether the key has a meaning at the top of a file.</summary>
    public static bool IsTopKey(Key key) => Section.Find(key, TopKeys) is not null;

    /// <param name="substituted">The keys that substitutions use, which may be the user's own.</param>
    /// <param name="reading">Null unless the text comes from a user's file.</param>
    public static Sweep Read(
        ObjectNode root, IReadOnlySet<Key> substituted, IEnumerable<Field> overrides, SweepSource source, WarningList warnings,
        FileReading? reading)
    {
        var ownKinds = OwnKind.Find(root, substituted, TopKeys, source);
        var settings = root with { Fields = [.. root.Fields.Where(field => !IsUsersOwn(field))] };
        var top = new Section(settings, TopKeys, ExplainAtTop);
        if (source.Dialect != Dialect.Version1)
            MissingCommas.Check(settings, warnings);
        IdleOverrides.Warn([.. overrides.Where(IsUsersOwn)], settings, warnings);

        // Lattices come before sizes. A lattice that needs a newer program may have sizes that this one would refuse.
        var edgeFiles = new EdgeFileSet(source, warnings, findStored: path => reading?.FindStored(Name(), path));
        var latticeReader = new LatticeReader(source.Dialect, edgeFiles, warnings);
        var entries = ReadEntries(top, latticeReader);
        var lattices = entries.Select(entry => entry.Kinds.Lattices).Distinct().SelectMany(listed => listed).ToList();
        LatticeNames.Check(lattices);
        CheckSizesOfGraphs(top, entries, warnings);
        var countsSites = lattices.Exists(lattice => lattice.Value.Dimensions <= 1);
        var defaults = new PointSettings { LargestSize = countsSites ? Point.MaxVectorSites : Torus.MaxSide }.With(top);
        if (entries.Count == 0)
            throw root.Place.Error("there are no models: add a line such as models = [{ delta = 0.5pi }]");

        var points = new PointSet(warnings);
        var searches = new SearchReader(warnings);
        var senseAtTop = root.Fields.FirstOrDefault(field => Section.Find(field.Key, ["sense"]) is not null);
        foreach (var (entry, kinds) in entries)
        {
            WarnOfShadowedOverrides(top, entry, warnings);
            foreach (var own in ownKinds)
                own.WarnFor(entry, warnings);
            if (senseAtTop is not null && entry["sense"] is null)
                warnings.Add(senseAtTop.Place, $"sense counts only inside a model, and the one {entry.Place.Mention} has none");
            if (SearchReader.IsSearch(entry["delta"]))
                searches.Add(entry, defaults.With(entry), kinds);
            else
                AddPoints(points, entry, defaults.With(entry), kinds, warnings);
        }

        var name = Name();
        var seed = top.Read("seed", 1, (node, key) => Numbers.Whole(node, key, long.MinValue, long.MaxValue));
        var listed = points.Sorted();
        var fit = top.Read("fit", new FitSettings(), FitReader.Read);
        if (reading is not null)
            StartCheck.Run(seed, listed, points.PlaceOf);
        var sweep = new Sweep(name, seed, listed, WithEdgeFiles(source, edgeFiles.Used))
        {
            Fit = fit,
            Warnings = warnings.Messages,
            HasLaterLattices = latticeReader.HasReadLaterLattice,
        };
        return sweep.With(searches.Finish(fit, listed));

        string Name() => top.Read("name", DefaultName(source.FileName), ReadName);

        // A key of the user's own is no setting, and exists only to be substituted.
        bool IsUsersOwn(Field field)
        {
            if (!substituted.Contains(field.Key))
                return false;
            var setting = Section.Find(field.Key, TopKeys);
            return setting is null || ownKinds.Exists(own => own.Name == setting);
        }
    }

    public static string ReadName(Node node, string key)
    {
        var name = Values.Scalar(node, key).Text.Trim();
        if (name == "")
            throw node.Place.Error("the name is empty");
        if (name.Length > SweepLimits.NameLength)
            throw node.Place.Error($"a name may have {SweepLimits.NameLength} characters at most");
        if (name.Any(char.IsControl))
            throw node.Place.Error("a name cannot hold a line break, tab or other control character");
        if (name.EnumerateRunes().Contains(Rune.ReplacementChar))
            throw node.Place.Error("the name is not valid Unicode");
        return name;
    }

    /// <summary>A file's name without its directory and its extension.</summary>
    public static string StemOf(string path)
    {
        // Both separators count, since the path may come from a store written on another operating system.
        var fileName = path[(path.LastIndexOfAny(['/', '\\']) + 1)..];
        return Path.GetFileNameWithoutExtension(fileName);
    }

    /// <summary>The source with just the files that were used. A later <c>--set</c> may name a further one.</summary>
    private static SweepSource WithEdgeFiles(SweepSource source, IReadOnlyList<EdgeFile> used) =>
        source with { EdgeFiles = used.Count == 0 ? [] : used, IsSelfContained = false };

    /// <summary>A listed graph passes over the sizes that are meant for other lattices.</summary>
    private static void CheckSizesOfGraphs(Section top, List<(Section Entry, ModelKinds Kinds)> entries, WarningList warnings)
    {
        const string Reason = "a graph that is given by its edges has only one size, the number of its sites";
        foreach (var (entry, kinds) in entries)
        {
            if (entry["sizes"] is { } own && HasOnlyListedGraphs(kinds))
                throw own.Place.Error($"this model takes no sizes: {Reason}");
        }
        if (top["sizes"] is { } shared && entries.Count > 0 && entries.TrueForAll(entry => HasOnlyListedGraphs(entry.Kinds)))
            warnings.Add(shared.Place, $"sizes has no effect: {Reason}");

        static bool HasOnlyListedGraphs(ModelKinds kinds) => kinds.Lattices.TrueForAll(one => one.Value.FixedSize is not null);
    }

    /// <summary>The entries of <c>models</c>, each with its lattices and components; none if that key is missing.</summary>
    private static List<(Section Entry, ModelKinds Kinds)> ReadEntries(Section top, LatticeReader lattices)
    {
        var defaultKinds = ModelKinds.Default(top.Place).With(top, lattices);
        List<(Section, ModelKinds)> entries = [];
        if (top["models"] is not { } models)
            return entries;
        foreach (var item in Values.SomeItems(models, "models"))
        {
            var entry = new Section(Values.Object(item, "a model", "{ delta = 0.5pi }"), EntryKeys, ExplainInEntry);
            entries.Add((entry, defaultKinds.With(entry, lattices)));
        }
        return entries;
    }

    private static void AddPoints(PointSet points, Section entry, PointSettings settings, ModelKinds kinds, WarningList warnings)
    {
        if (settings.Replicas == 1 && kinds.Lattices.Find(lattice => lattice.Value.HasDisorder) is ({ } random, var place))
        {
            warnings.Add(place, $"with replicas = 1 there is only one sample of {random}, and so there are no error bars: "
                + "each replica draws its own, so set replicas = 32 or more");
        }
        foreach (var point in ModelReader.Read(entry, kinds).SelectMany(model => settings.PointsOf(model, entry.Place)))
            points.Add(point.Value, entry.Place);
    }

    private static void WarnOfShadowedOverrides(Section top, Section entry, WarningList warnings)
    {
        foreach (var key in Inherited)
        {
            var modelHasOwnValue = entry[key] is { Place.IsOverride: false } && !entry.Appends(key);
            if (modelHasOwnValue && top[key] is { Place.IsOverride: true } set)
                warnings.Add(set.Place, $"the model {entry.Place.Mention} sets {key} itself, and keeps its own");
        }
    }

    private static string DefaultName(string path) => StemOf(path) is { Length: > 0 } stem ? stem : "sweep";

    private static string? ExplainAtTop(Key key) => Section.Find(key, ModelReader.Keys) is { } name
        ? $"{name} belongs inside a model, as in models = [{{ {name} = ... }}]"
        : ExplainKeyOfLattice(key);

    private static string? ExplainInEntry(Key key) => Section.Find(key, OnlyAtTop) is { } name
        ? $"{name} applies to the whole sweep, and cannot stand inside a model"
        : ExplainKeyOfLattice(key);

    private static string? ExplainKeyOfLattice(Key key) => Section.Find(key, LatticeBlock.Keys) is { } name
        ? $"{name} belongs inside a lattice, as in lattice {{ {name} = ... }}"
        : null;
}
