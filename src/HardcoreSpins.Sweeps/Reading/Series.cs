using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>A value and where it was written.</summary>
internal readonly record struct Placed<T>(T Value, Place Place);

/// <summary>Reads the values of a swept parameter: one value, a range, or a list of both.</summary>
internal static class Series
{
    /// <summary>The share of a step by which rounding may leave a range short of its end.</summary>
    private const double StepTolerance = 1e-9;

    public static List<Placed<double>> Angles(Node node, string name) => Reals(node, name, Angle.OverPi);

    public static List<Placed<int>> Counts(Node node, string name, int min, int max) =>
        Expand(node, name, item => CountsOf(item, name, min, max));

    /// <summary>Chances from 0 to below 1, also as percentages.</summary>
    public static List<Placed<double>> Chances(Node node, string name) => Reals(node, name, item => Numbers.Chance(item, name));

    /// <param name="largest">The limit for a size that is one number.</param>
    public static List<Placed<Sides>> Sizes(Node node, string name, int largest) =>
        Expand(node, name, item => SizesOf(item, largest));

    private static List<Placed<double>> Reals(Node node, string name, Func<Scalar, double> read) =>
        Expand(node, name, item => item is ObjectNode range ? RealRange(range, read) : [read(Values.Scalar(item, name))]);

    private static IEnumerable<Sides> SizesOf(Node item, int largest)
    {
        var sides = item is Scalar scalar ? scalar.Text.Split('x', 'X', '×') : [];
        if (sides.Length is 2 or 3)
            return [new Sides([.. sides.Select(Side)])];
        return CountsOf(item, "size", Torus.MinSide, largest).Select(side => new Sides(side));

        int Side(string text) => Numbers.Count(new Scalar(item.Place, text), "a side", Torus.MinSide, Torus.MaxSide);
    }

    private static List<Placed<T>> Expand<T>(Node node, string name, Func<Node, IEnumerable<T>> read)
    {
        var values = new List<Placed<T>>();
        foreach (var item in Values.SomeItems(node, name))
        {
            if (item is ListNode)
                throw item.Place.Error(
                    $"{name} holds a list inside a list: join lists as ${{a}} [b], and write a rectangle as 4x32");
            foreach (var value in read(item))
            {
                if (values.Count == SweepLimits.Points)
                    throw item.Place.Error($"{name} has more than {SweepLimits.Points:N0} values");
                values.Add(new Placed<T>(value, item.Place));
            }
        }
        return values;
    }

    private static IEnumerable<int> CountsOf(Node item, string name, int min, int max)
    {
        int Read(Node node) => Numbers.Count(node, name, min, max);
        if (item is Scalar scalar && scalar.Text.Split("..") is [var low, var high])
            return Steps(Read(new Scalar(item.Place, low)), Read(new Scalar(item.Place, high)), 1).Select(value => (int)value);
        if (item is not ObjectNode block)
            return [Read(item)];

        var range = new Section(block, ["from", "to", "step", "factor"]);
        var from = Read(Required(range, "from"));
        var to = Read(Required(range, "to"));
        if (range["factor"] is null)
            return Steps(from, to, range.Count("step", fallback: 1, min: 1, max)).Select(value => (int)value);
        if (range["step"] is not null || from > to)
            throw range.Place.Error("a range with a factor goes upwards, and has no step");
        return Multiples(from, to, range.Count("factor", fallback: 2, min: 2, max));
    }

    private static IEnumerable<double> RealRange(ObjectNode block, Func<Scalar, double> read)
    {
        var range = new Section(block, ["from", "to", "step"]);
        double Read(string name) => read(Values.Scalar(Required(range, name), name));
        var from = Read("from");
        var to = Read("to");
        var step = Read("step");
        // A positive step also serves a range that falls.
        var reachesEnd = step > 0 || (step < 0 && to <= from);
        if (!reachesEnd)
            throw range["step"]!.Place.Error("this step never reaches the end of its range");
        return Steps(from, to, Math.Abs(step));
    }

    /// <summary>From one end towards the other, which is included if a step lands on it but for rounding.</summary>
    private static IEnumerable<double> Steps(double from, double to, double step)
    {
        var steps = Math.Abs(to - from) / step + StepTolerance;
        for (var i = 0; i <= steps; i++)
            yield return from + i * Math.CopySign(step, to - from);
    }

    private static IEnumerable<int> Multiples(long from, long to, int factor)
    {
        for (var value = from; value <= to; value *= factor)
            yield return (int)value;
    }

    private static Node Required(Section range, string name) =>
        range[name] ?? throw range.Place.Error($"this range has no '{name}'");
}
