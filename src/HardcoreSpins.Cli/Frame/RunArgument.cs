using System.CommandLine;

namespace HardcoreSpins.Cli;

/// <summary>Marks an argument that must name a run, for which a pool's directory will not do.</summary>
internal interface INeedsRun;

/// <summary>The <c>DIR</c> of a command that reads a run's store. Given a pool, its error lists the pool's runs.</summary>
internal sealed class RunArgument<T>() : Argument<T>(RunDirectory.ArgumentName), INeedsRun;
