using HardcoreSpins.Benchmarks;

// scripts/benchmark.sh names the programs in HCSPINS and the three …BASELINE variables, and pins this process to one core.
switch (args)
{
    case ["run" or "lattices" or "own", .. var points]:
        AgainstBaseline.PrintWholeRuns([.. points.Select(Arguments.Point)]);
        return 0;
    case ["update", .. var sides]:
        AgainstBaseline.PrintMoves([.. sides.Select(int.Parse)]);
        return 0;
    case ["parts", .. var points]:
        Parts.Print([.. points.Select(Arguments.Point)]);
        return 0;
    case ["measure", var name, .. var points]:
        MeasurementPrice.Print(name, [.. points.Select(Arguments.Point)]);
        return 0;
    case ["paramagnet", var lattice]:
        ParamagnetAngles.Print(HardcoreSpins.Geometry.Named(lattice));
        return 0;
    case ["error", .. var points]:
        AgainstBaseline.PrintErrorPrices([.. points.Select(Arguments.Point)]);
        return 0;
    case ["hybrid", .. var points]:
        ErrorCost.PrintAgainstReflect([.. points.Select(Arguments.Point)]);
        return 0;
    case ["plans", var point, var seconds, .. var plans]:
        ErrorCost.PrintPlans(Arguments.Point(point), double.Parse(seconds, null), plans);
        return 0;
    case ["search-coverage", var file, var known, var first, var last, .. var overrides]:
        SearchCoverage.Print(file, overrides, double.Parse(known, null), int.Parse(first, null), int.Parse(last, null));
        return 0;
    case ["search-grid", var file, var from, var to, var factor, .. var overrides]:
        SearchAgainstGrid.Print(file, overrides, double.Parse(from, null), double.Parse(to, null), double.Parse(factor, null));
        return 0;
    default:
        Console.Error.WriteLine("Run this through scripts/benchmark.sh, which lists the benchmarks.");
        return 2;
}
