using System.Reflection;
using HardcoreSpins.Sweeps;
using MessagePack;

namespace HardcoreSpins.Actors.Tests;

/// <summary>
/// Nodes with one protocol number must understand each other. So all that they exchange is written down in
/// <c>protocols/NUMBER.txt</c>: each message's fields and bytes, and each hash that two nodes compare.
/// </summary>
public sealed class ProtocolTests
{
    private static readonly Type[] OnConnections = [typeof(Greeting), typeof(SweepQueue), typeof(Control), typeof(Envelope.Wire)];

    [Fact]
    public void What_nodes_exchange_changes_only_with_the_protocol_number()
    {
        var present = string.Concat(Describe().Select(line => line + "\n"));
        var written = Path.Combine(AppContext.BaseDirectory, $"{Greeting.Protocol}.txt");
        File.WriteAllText(written, present);
        var recorded = Repository.PathOf("tests", "HardcoreSpins.Actors.Tests", "protocols", $"{Greeting.Protocol}.txt");

        Assert.True(File.Exists(recorded), $"Protocol {Greeting.Protocol} is new. Copy {written} to {recorded}.");
        Assert.True(File.ReadAllText(recorded) == present,
            $"Nodes exchange something else than {recorded} says: compare {written}. "
            + "Never edit the record. Raise Greeting.Protocol.");
    }

    private static IEnumerable<string> Describe()
    {
        foreach (var (number, type) in Envelope.MessageTypes.Concat(OnConnections).Index())
        {
            var bytes = (byte[])typeof(Packing).GetMethod(nameof(Packing.Pack))!.MakeGenericMethod(type)
                .Invoke(null, [new Samples().Of(type)]);
            yield return $"{number}: {ShapeOf(type)}";
            yield return $"{number}: {Convert.ToHexStringLower(bytes)}";
        }

        // A sweep writes its bytes by hand, so its fields have no keys that would show them above.
        var fieldsOfSweep = typeof(SweepRecord).GetProperties().Where(property => property.CanWrite);
        yield return $"sweep {string.Join(", ", fieldsOfSweep.Select(field => ShapeOf(field.PropertyType)))}";
        var withEdges = (SweepRecord)new Samples().Of(typeof(SweepRecord)) with
        {
            EdgeFiles = [EdgeFile.Of("path", Geometry.OfGraph("path", sites: 301, [(0, 1), (1, 300)]))],
        };
        yield return $"sweep with edges {Convert.ToHexStringLower(Packing.Pack(withEdges))}";
        var samples = new Samples();
        var queue = (SweepQueue)samples.Of(typeof(SweepQueue));
        var entry = queue.Entries[0];
        var later = new QueueEntry(entry.Name, (SweepRecord)samples.Of(typeof(SweepRecord)), entry.Submissions[..1]);
        yield return $"edition {entry.Edition.Hash:x}, stamps {entry.WorkStamp:x} {entry.Stamp:x} {later.Stamp:x}";
        yield return $"submission {entry.SubmissionIds.First():x}, queue {queue.Hash:x}";
        yield return $"merged {queue.With([later]).Hash:x}, removed {queue.Removing(entry).Hash:x}";
        yield return $"bins {((BinRun)samples.Of(typeof(BinRun))).DigestAt(1):x}";
        yield return $"store {SweepSummary.DigestOf((ChainState[])samples.Of(typeof(ChainState[]))):x}";

        // A node reads a peer's sweep by itself, and must find the same chains.
        var sweep = SweepFile.Parse($$"""
            {{Runs.Small}}
            models += { delta { find = transition, from = 0.5pi, to = 0.6pi, error = 0.01pi }, lattice = cubic, sizes = [6, 8] }
            models += {
              delta = 0.5pi, sizes = 6
              lattice = [
                { edges = [[a, b], [b, c]] }, { cell = [[1, 0], [0, 2]], shells = 2, open = x, site-dilution = 0.1 }
                { base = dice, bond-dilution = 0.1 }, { random-regular = 3 }
              ]
            }
            """);
        yield return $"chains {string.Join(' ', sweep.Points.Select(point => point.ChainOf(0).Point))}";
    }

    /// <summary>The types of the fields by their keys. Names are free to change, since they are not sent.</summary>
    private static string ShapeOf(Type type)
    {
        if (Nullable.GetUnderlyingType(type) is { } value)
            return $"{ShapeOf(value)}?";
        if (type.IsArray)
            return $"{ShapeOf(type.GetElementType()!)}[]";
        // A node refuses a sweep with a measurement that it does not know, so a new one needs no new protocol.
        if (type.IsEnum && type != typeof(Measure))
            return $"<{string.Join('|', Enum.GetNames(type).Select(name => $"{name}={Enum.Parse(type, name):D}"))}>";
        if (type.GetCustomAttribute<MessagePackObjectAttribute>() is null)
            return type.Name;
        return $"({string.Join(", ", Fields(type).Select(field => ShapeOf(field.PropertyType)))})";
    }

    private static IEnumerable<PropertyInfo> Fields(Type type) => type.GetProperties()
        .Where(property => property.GetCustomAttribute<KeyAttribute>() is not null)
        .OrderBy(property => property.GetCustomAttribute<KeyAttribute>()!.IntKey);

    /// <summary>Values in which no two fields are equal, so that swapping two changes the bytes.</summary>
    private sealed class Samples
    {
        private int _count;

        public object Of(Type type)
        {
            type = Nullable.GetUnderlyingType(type) ?? type;
            _count++;
            if (type == typeof(BinRun))
                return new BinRun(0, 7, [[1.5, 2.5], [3.5, 4.5]]);
            if (type == typeof(string))
                return $"s{_count}";
            if (type == typeof(bool))
                return _count % 2 == 0;
            if (type == typeof(TimeSpan))
                return TimeSpan.FromSeconds(_count);
            if (type.IsEnum)
                return Enum.ToObject(type, 1);
            if (type.IsPrimitive)
                return Convert.ChangeType(_count, type, System.Globalization.CultureInfo.InvariantCulture);
            return type.IsArray ? ArrayOf(type.GetElementType()!) : ObjectOf(type);
        }

        private Array ArrayOf(Type element)
        {
            var array = Array.CreateInstance(element, 2);
            array.SetValue(Of(element), 0);
            array.SetValue(Of(element), 1);
            return array;
        }

        private object ObjectOf(Type type)
        {
            var constructor = type.GetConstructors().MaxBy(candidate => candidate.GetParameters().Length)!;
            var parameters = constructor.GetParameters();
            var sample = constructor.Invoke([.. parameters.Select(parameter => Of(parameter.ParameterType))]);
            foreach (var field in Fields(type).Skip(parameters.Length).Where(field => field.CanWrite))
                field.SetValue(sample, Of(field.PropertyType));
            return sample;
        }
    }
}
