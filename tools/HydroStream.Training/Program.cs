using HydroStream.Training;

if (args is not [var riversFolder, var repository] || !File.Exists(Path.Combine(riversFolder, "catchments.csv")))
{
    Console.Error.WriteLine("Usage: tools/train RIVERS, where the folder RIVERS holds catchments.csv.");
    return 2;
}
new UngaugedTraining(RiverSample.Read(riversFolder), repository, Console.Error).Run();
return 0;
