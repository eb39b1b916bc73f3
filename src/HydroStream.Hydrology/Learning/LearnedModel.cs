using System.Text.Json;
using System.Text.Json.Serialization;
using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Hydrology.Learning;

/// <summary>
/// What was learned from gauged rivers about those that nobody has measured. tools/HydroStream.Training makes it.
/// </summary>
/// <param name="Credit">Where the rivers' records came from.</param>
/// <param name="Inputs">The scaling of the networks' inputs.</param>
/// <param name="Networks">Networks that were trained alike from different seeds. Their outputs are averaged.</param>
/// <param name="Errors">The errors that remain with reanalysis weather, by kind of river.</param>
/// <param name="MeasuredErrorShare">The errors with measured weather, as a share of those.</param>
internal sealed record LearnedModel(
    string Credit,
    NetworkInputs Inputs,
    Network[] Networks,
    UngaugedErrors[] Errors,
    double MeasuredErrorShare
)
{
    public static JsonSerializerOptions Json { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        };

    public static LearnedModel Shipped =>
        field ??= Read(
            typeof(LearnedModel).Assembly.GetManifestResourceStream("learned.json")
                ?? throw new InvalidOperationException("The learned model is missing from the program.")
        );

    /// <summary>Reads a model, and closes the stream.</summary>
    public static LearnedModel Read(Stream json)
    {
        using (json)
        {
            return JsonSerializer.Deserialize<LearnedModel>(json, Json)
                ?? throw new InvalidDataException("The learned model is empty.");
        }
    }

    /// <summary>It is 1 within the climates that were learned from, and falls smoothly to 0 outside them.</summary>
    public double Trust(ClimateTraits climate, Reach land) => Math.Exp(-Math.Pow(Inputs.Strangeness(climate, land), 2));

    /// <summary>The parameters of some land that is modelled as one unit.</summary>
    /// <param name="climate">Its climate.</param>
    /// <param name="land">Its area and heights.</param>
    /// <param name="modelledShare">The share of its precipitation record that comes from a weather model.</param>
    public ModelParameters Parameters(ClimateTraits climate, Reach land, double modelledShare)
    {
        var inputs = Inputs.Scaled(climate, land);
        var trust = Trust(climate, land);
        var byNetwork = Array.ConvertAll(Networks, network => network.Apply(inputs));
        var outputs = new double[NetworkOutputs.Count];
        for (var i = 0; i < outputs.Length; i++)
        {
            var weight = NetworkOutputs.CorrectsReanalysis(i) ? trust * modelledShare : trust;
            outputs[i] = weight * byNetwork.Average(network => network[i]);
        }
        return NetworkOutputs.ToParameters(outputs, land);
    }

    /// <summary>
    /// The errors of an ungauged river, for flows that are given as shares of its modelled mean flow.
    /// </summary>
    public ErrorModel ErrorsOf(ClimateTraits climate, bool knowsMean, double modelledShare, double trust)
    {
        var kind = UngaugedErrors.KindOf(climate);
        var errors = Errors.First(candidate => candidate.Kind == kind && candidate.KnowsMean == knowsMean);

        // Measured weather has earned a narrower band only in climates like those in which that was seen.
        return errors.ToErrorModel(double.Lerp(1, MeasuredErrorShare, (1 - modelledShare) * trust));
    }
}
