#:project ../../src/HardcoreSpins.Analysis
#:property PublishAot=false
using HardcoreSpins;
using HardcoreSpins.Analysis;
using HardcoreSpins.Transfer;

// Three-colourings of the square lattice, whose η is exactly 1/3.
var model = Model.Clock(n: 3, pPrime: 2);

List<PointResult> results = [];
foreach (var side in (int[])[24, 32, 48, 64])
{
    var point = new Point(model, Torus.Square(side));
    var schedule = Schedule.For(point) with { Thermalization = 1000 };
    var chain = new Chain(new ChainSpec(Seed: 1, point, schedule));
    var bins = new PointAccumulator(point, schedule);
    for (var bin = 0; bin < 500; bin++)
        bins.Add(replica: 0, chain.RunBin());

    // Any function of the bins' means gets a jackknife error.
    var share = bins.Jackknife.Estimate(mean => mean[BinLayout.ClusterSize] / mean[BinLayout.Chi]);
    Console.WriteLine($"L = {side}: χ = {bins.Result.Chi}, cluster size / χ = {share}");
    results.Add(bins.Result);
}
Console.WriteLine($"Monte Carlo: η = {SweepResults.From(results).Models[0].Eta}");
Console.WriteLine($"Transfer matrix at width 12: η = {new TransferMatrix(model, width: 12).Solve().Eta:0.0000}");
