using System.Text.Json;
using System.Text.Json.Serialization;
using HydroStream.Configuration;

namespace HydroStream.Forecasting;

/// <summary>JSON as the API and webhooks speak it: names as in the configuration, and times as in exports.</summary>
internal static class ApiJson
{
    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = new Snake();
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Converters.Add(new JsonStringEnumConverter(options.PropertyNamingPolicy));
        options.Converters.Add(new Time());
        return options;
    }

    private sealed class Snake : JsonNamingPolicy
    {
        public override string ConvertName(string name) => Naming.ToSnakeCase(name);
    }

    private sealed class Time : JsonConverter<DateTimeOffset>
    {
        public override DateTimeOffset Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) => reader.GetDateTimeOffset();

        public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToIso());
    }
}
