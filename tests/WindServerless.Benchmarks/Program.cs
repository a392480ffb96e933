using WindServerless.Benchmarks;

switch (args)
{
    case ["peers"]:
        return PeerBenchmarks.Run() ? 0 : 1;
    case ["scale", var stations, var cells, .. var methods]:
        await ScaleBenchmark.RunAsync(int.Parse(stations, null), double.Parse(cells, null), methods);
        return 0;
    default:
        Console.Error.WriteLine("usage: peers | scale STATIONS MILLIONS_OF_CELLS [METHOD...]");
        return 2;
}
