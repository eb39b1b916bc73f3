using System.Text.Json;
using HydroStream.Hydrology.Learning;

namespace HydroStream.Training;

/// <summary>Keeps each network as soon as it is trained, so that a training that was stopped can go on.</summary>
internal sealed class FinishedNetworks(string folder)
{
    public bool Has(Fold fold, int seed) => File.Exists(PathOf(fold, seed));

    public Network Read(Fold fold, int seed) =>
        JsonSerializer.Deserialize<Network>(File.ReadAllText(PathOf(fold, seed)), LearnedModel.Json)
        ?? throw new InvalidDataException($"{PathOf(fold, seed)} holds no network.");

    public void Keep(Fold fold, int seed, Network network)
    {
        Directory.CreateDirectory(folder);
        var partial = PathOf(fold, seed) + ".partial";
        File.WriteAllText(partial, JsonSerializer.Serialize(network, LearnedModel.Json));
        File.Move(partial, PathOf(fold, seed));
    }

    public void Delete() => Directory.Delete(folder, recursive: true);

    private string PathOf(Fold fold, int seed) => Path.Combine(folder, $"{fold.Name}-{seed}.json");
}
