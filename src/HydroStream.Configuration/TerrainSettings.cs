using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using HydroStream.Feeds.Gdal;

namespace HydroStream.Configuration;

/// <summary>A basin's land, given as a raster or only by its area.</summary>
internal sealed record TerrainSettings : IHasYamlLocation
{
    /// <summary>The value of `dem` that stands for the Copernicus DEM, and the name of its tiles' folder.</summary>
    public const string Copernicus = "copernicus";

    [JsonIgnore]
    public YamlLocation Location { get; init; } = YamlLocation.Unknown;

    [Description(
        "An elevation raster in any format and coordinate system that GDAL reads, or a pattern or list of its tiles. "
            + "Or copernicus, which is fetched around the sites."
    )]
    [JsonIgnore]
    public IReadOnlyList<FilePath> Dem { get; init; } = [];

    /// <summary>A single file goes into the terrain's signature as it does in stores of earlier formats.</summary>
    [JsonPropertyName("dem")]
    public object? DemInSignature => Dem.Count > 1 ? Dem : Dem.SingleOrDefault();

    [Description("The unit of the DEM's heights. Default: the one that the file states, else m.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public HeightUnit? DemUnit { get; init; }

    [JsonIgnore]
    public bool HasDem => Dem.Count > 0;

    /// <summary>A mirror holds the same land, so it is no part of the terrain's signature.</summary>
    [Description("With dem: copernicus, a mirror of its tiles."), JsonIgnore]
    public Uri? BaseUrl { get; init; }

    [Description("Instead of a DEM: a raster of D8 flow directions.")]
    public FilePath? FlowDirections { get; init; }

    [Description("The codes of flow_directions; clockwise has 1 for north. Default: esri.")]
    public DirectionEncoding Encoding { get; init; }

    [Description("Instead of a raster: the catchment's area."), Range(0.0, 1e7, MinimumIsExclusive = true)]
    public double? AreaKm2 { get; init; }

    [Description("With area_km2: the catchment's latitude."), Range(-89.0, 89)]
    public double? Latitude { get; init; }

    [Description("With area_km2: its longitude, needed for gridded weather."), Range(-180.0, 360)]
    public double? Longitude { get; init; }

    [
        Description("With area_km2: evenly spaced quantiles of elevation, lowest to highest, for snow."),
        Range(-500.0, 9000)
    ]
    public IReadOnlyList<double> HypsometryM { get; init; } = [];

    [Description("The raster's coordinate system, such as EPSG:2154, if it lacks one or has it wrong.")]
    public string? Crs { get; init; }

    [Description("A file of polygons; land outside them yields no water.")]
    public FilePath? Outline { get; init; }

    [Description("A point in each closed basin of the DEM, whose water never reaches the river.")]
    public IReadOnlyList<PositionSettings> Sinks { get; init; } = [];

    [Description("Cells at or below this that reach the DEM's edge are sea. Default: those at exactly 0.")]
    public double? SeaLevelM { get; init; }

    [
        Description("The usual size of the model's units. Default: a twentieth of the basin, at least 2."),
        Range(0.0, 1e7, MinimumIsExclusive = true)
    ]
    public double? UnitAreaKm2 { get; init; }

    /// <summary>
    /// Where the Copernicus DEM's tiles are kept; null for any other terrain, or a file of that name.
    /// </summary>
    [JsonIgnore]
    public string? TileFolder => Dem is [{ Written: Copernicus } dem] && !File.Exists(dem.Full) ? dem.Full : null;

    public void Validate()
    {
        object?[] alternatives = [HasDem ? Dem : null, FlowDirections, AreaKm2];
        if (alternatives.Count(given => given is not null) != 1)
        {
            throw Location.Error("`terrain` takes exactly one of `dem`, `flow_directions` and `area_km2`.");
        }
        if (AreaKm2 is not null && Latitude is null)
        {
            throw Location.Error("a basin given by its area needs `latitude`, for evaporation.");
        }
        List<string> unusedKeys = AreaKm2 is null
            ? ["latitude", "longitude", "hypsometry_m"]
            : ["outline", "crs", "unit_area_km2"];
        if (!HasDem)
        {
            unusedKeys.AddRange(["sinks", "sea_level_m", "dem_unit"]);
        }
        unusedKeys.AddRange(TileFolder is null ? ["base_url"] : ["crs", "dem_unit"]);
        if (unusedKeys.Find(Location.KeyLines.ContainsKey) is { } key)
        {
            throw Location.Error($"`{key}` has no use with this kind of terrain. Remove it.", key);
        }
        if (!HypsometryM.SequenceEqual(HypsometryM.Order()))
        {
            throw Location.Error("`hypsometry_m` must rise from the lowest point to the highest.", "hypsometry_m");
        }
    }
}
