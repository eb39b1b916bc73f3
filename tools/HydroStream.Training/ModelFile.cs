using System.Text.Json;
using System.Text.Json.Serialization;
using HydroStream.Hydrology.Learning;

namespace HydroStream.Training;

/// <summary>Writes a learned model as JSON, with no more digits than matter.</summary>
internal static class ModelFile
{
    private static readonly JsonSerializerOptions Rounded = new(LearnedModel.Json)
    {
        Converters = { new RoundingConverter() },
    };

    public static void Write(string path, LearnedModel model) =>
        File.WriteAllText(path, JsonSerializer.Serialize(model, Rounded) + "\n");

    private sealed class RoundingConverter : JsonConverter<double>
    {
        private const int Decimals = 4;

        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) =>
            writer.WriteNumberValue(Math.Round(value, Decimals));
    }
}
