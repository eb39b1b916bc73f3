using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Runoff;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Tests.Storage;

/// <summary>
/// The shapes of stored documents are part of the store's format, so they change only with a migration.
/// </summary>
public sealed class StoredShapeTests
{
    private static readonly OrderedDictionary<string, Type> Documents = new()
    {
        ["alert"] = typeof(Alert),
        ["catchment"] = typeof(Catchment),
        ["delivery"] = typeof(Delivery),
        ["file"] = typeof(FileEntry),
        ["flow"] = typeof(FlowProgress),
        ["footprint"] = typeof(BasinGeometry),
        ["forecast"] = typeof(ForecastSummary),
        ["health"] = typeof(Health),
        ["history"] = typeof(FetchedHistory),
        ["in-flight"] = typeof(PointBatchKey),
        ["learned"] = typeof(LearnedSet),
        ["outlook"] = typeof(FlowEnsembleHeader),
        ["parameter-choice"] = typeof(ParameterChoice),
        ["parameters"] = typeof(ParameterSet),
        ["projection"] = typeof(ProjectionState),
        ["scored-weather"] = typeof(ScoredWeather),
        ["season"] = typeof(SeasonOutlook),
        ["site"] = typeof(StationState),
        ["source"] = typeof(SourceState),
        ["watches"] = typeof(AlertTrackers),
    };

    /// <summary>These enums are stored by their numbers, within series and readings.</summary>
    private static readonly OrderedDictionary<string, Type> Numbered = new()
    {
        ["limit"] = typeof(Limit),
        ["quality"] = typeof(Quality),
        ["weather_basis"] = typeof(WeatherBasis),
    };

    [Fact]
    public void Shapes_AreThoseOfTheNewestFormat()
    {
        var format = typeof(Store).Assembly.GetManifestResourceNames().Length;
        var recorded = Path.Combine(AppContext.BaseDirectory, "Reference", "stores", $"format-{format}", "shapes.txt");
        List<string> shapes =
        [
            .. Documents.SelectMany(document => Describe(document.Key, document.Value)),
            .. Numbered.Select(numbered => $"number:{numbered.Key} {DescribeNumbers(numbered.Value)}"),
        ];

        // The shapes of a new format can be copied from this file.
        File.WriteAllLines(Path.Combine(AppContext.BaseDirectory, "shapes.txt"), shapes);
        Assert.Equal(File.ReadAllLines(recorded), shapes);
    }

    [Fact]
    public void EveryTypeWithStoredNames_IsPartOfARecordedShape()
    {
        var reached = Documents.Values.SelectMany(TypesWithin);

        // The climate is never stored. It has stored names because it is part of a signature.
        Assert.Equal([typeof(Climate)], StoredNames.Records.Keys.Except(reached));
    }

    [Fact]
    public void ATypeWithoutStoredNames_IsRefused()
    {
        var error = Assert.Throws<InvalidOperationException>(() => DocumentJson.ToJson(new Unlisted(1)));
        Assert.Contains("StoredNames", error.Message);
    }

    [Fact]
    public void ADocument_UsesItsStoredNamesRatherThanThoseInCode()
    {
        const string Format1 = """{"reading":"abc","by_unit":true}""";
        var state = DocumentJson.FromJson<SourceState>(Encoding.UTF8.GetBytes(Format1));
        Assert.Equal("abc", state.ReadSignature);
        Assert.True(state.HasColumnPerUnit);
        Assert.Equal(Format1, Encoding.UTF8.GetString(DocumentJson.ToJson(state)));
    }

    /// <summary>A line for each value within a type, with its path and its kind.</summary>
    private static IEnumerable<string> Describe(string path, Type type)
    {
        var json = InfoOf(type);
        return json.Kind switch
        {
            JsonTypeInfoKind.Object => Stored(json)
                .SelectMany(property => Describe($"{path}.{property.Name}", property.PropertyType)),
            JsonTypeInfoKind.Enumerable => Describe($"{path}[]", json.ElementType!),
            JsonTypeInfoKind.Dictionary => Describe($"{path}{{}}", json.ElementType!),
            _ when json.Type.IsEnum => [$"{path} {string.Join('|', Members(json.Type).Select(StoredName))}"],
            _ => [$"{path} {json.Type.Name}"],
        };
    }

    private static IEnumerable<Type> TypesWithin(Type type)
    {
        var json = InfoOf(type);
        var parts = json.ElementType is { } element
            ? [element]
            : Stored(json).Select(property => property.PropertyType);
        return parts.SelectMany(TypesWithin).Append(json.Type);
    }

    private static JsonTypeInfo InfoOf(Type type) =>
        DocumentJson.Options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);

    private static IEnumerable<JsonPropertyInfo> Stored(JsonTypeInfo json) =>
        json.Properties.Where(property => property.Get is not null);

    private static IEnumerable<Enum> Members(Type type) => Enum.GetValues(type).Cast<Enum>();

    private static string StoredName(Enum member) =>
        JsonSerializer.Serialize(member, member.GetType(), DocumentJson.Options).Trim('"');

    private static string DescribeNumbers(Type type) =>
        string.Join(
            '|',
            Members(type).Select(member => $"{JsonNamingPolicy.SnakeCaseLower.ConvertName($"{member}")}={member:D}")
        );

    private sealed record Unlisted(int Value);
}
