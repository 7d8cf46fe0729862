using System.CommandLine;
using HardcoreSpins.Actors;
using HardcoreSpins.Analysis;
using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>Answers the questions of the Python package in src/python. Users' scripts must not rely on it.</summary>
internal static class QueryCommand
{
    /// <summary>
    /// Rises, together with <c>PROTOCOL</c> in _program.py, whenever the package would misread an answer, the stream of
    /// <c>sample</c> or the lines of <see cref="PipedDisplay"/>, or when the rules of errors change, which it repeats.
    /// </summary>
    private const int Protocol = 1;

    public static Command Create()
    {
        var command = new Command("query", "Answers the Python package.") { Hidden = true };
        command.Add(Question("protocol", _ => (_, stream) => stream.WriteHeader(new { Protocol })));
        command.Add(Question("directory", DirectoryOfSweep));
        command.Add(Question("run", Run));
        command.Add(Question("tables", Tables));
        command.Add(Question("bins", Bins));
        command.Add(Question("lattice", Lattice));
        return command;
    }

    /// <param name="define">Adds the question's arguments to its command, and returns how to answer it.</param>
    private static Command Question(string name, Func<Command, Action<ParseResult, Stream>> define)
    {
        var command = new Command(name);
        var answer = define(command);
        command.SetAction(parsed =>
        {
            using var stream = StandardStream.Output();
            answer(parsed, stream);
            return ExitCode.Complete;
        });
        return command;
    }

    /// <summary>Where <c>run</c> or <c>submit</c> would put a sweep.</summary>
    private static Action<ParseResult, Stream> DirectoryOfSweep(Command command)
    {
        var arguments = new SweepArguments("The sweep file.");
        var pool = new Option<string>("--pool");
        arguments.AddTo(command);
        command.Add(pool);
        return (parsed, stream) =>
        {
            var (sweep, directory) = RunCommand.Read(arguments.FileOf(parsed), arguments.OverridesOf(parsed));
            if (parsed.GetValue(pool) is { } home)
                directory = PoolDirectory.OfSweep(home, QueuedName.Find(home, sweep.Name));
            stream.WriteHeader(new { Directory = directory });
        };
    }

    private static Action<ParseResult, Stream> Run(Command command)
    {
        var directory = new RunArgument<string>();
        command.Add(directory);
        return (parsed, stream) =>
        {
            using var store = RunStore.OpenReadOnly(RunDirectory.Find(parsed.GetRequiredValue(directory)));
            QueryAnswers.WriteRun(stream, store.Directory, store.Sweep);
        };
    }

    /// <summary>The text of each CSV file, for a run that has not written them yet.</summary>
    private static Action<ParseResult, Stream> Tables(Command command)
    {
        var analysis = new AnalysisOptions(command);
        return (parsed, stream) =>
        {
            using var store = analysis.OpenStore(parsed);
            var tables = ResultTables.Of(analysis.Analyse(parsed, store).Results);
            stream.WriteHeader(tables.ToDictionary(table => table.Name, TextOf));
        };

        static string TextOf(Table table)
        {
            using var text = new StringWriter();
            table.WriteCsv(text);
            return text.ToString();
        }
    }

    private static Action<ParseResult, Stream> Bins(Command command)
    {
        var options = new PointOptions(command);
        return (parsed, stream) =>
        {
            using var store = options.OpenStore(parsed);
            var (run, point) = options.Find(parsed, store);
            QueryAnswers.WriteBins(stream, run, point);
        };
    }

    private static Action<ParseResult, Stream> Lattice(Command command)
    {
        var options = new PointOptions(command);
        return (parsed, stream) =>
        {
            using var store = options.OpenStore(parsed);
            var (run, point) = options.Find(parsed, store);
            var sample = new Disorder(run.Provenance.Sweep.Seed, options.ReplicaOf(parsed, point) ?? 0);
            QueryAnswers.WriteLattice(stream, point.Point, sample);
        };
    }
}
