using HydroStream.Configuration;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Basins;

/// <summary>Describes what a calibration at a gauge rests on, and tells when that has changed.</summary>
internal static class FitSignature
{
    private const double ToleratedAreaShare = 0.001;
    private const double ToleratedMoveKm = 0.05;
    private const double ToleratedElevationM = 25;

    /// <summary>The inputs at a site or gauge, as it is configured now.</summary>
    public static FitInputs Of(Basin basin, IPoint point)
    {
        var terrain = basin.Settings.Terrain;
        var station = basin.Station(point.Id);
        var gauge = basin.Settings.GaugesAndMeters.FirstOrDefault(candidate => candidate.Id == point.Id);
        var hasPosition = terrain.AreaKm2 is null || point.Lat is not null;
        return new FitInputs(TerrainSignature(basin.Settings), WeatherSignature(basin.Settings), station.AreaKm2)
        {
            BasinLongitude = terrain.Longitude,
            Position = hasPosition ? station.Position : null,
            PublishedAreaKm2 = point.AreaKm2,
            ElevationM = MeanElevationM(basin, station),
            ReadSignature = gauge is null ? null : basin.WithWaterUse(ReadSignature(gauge)),
            PlantSignature = gauge?.MeteredSite is { } site ? PlantSignature(basin, site) : null,
        };
    }

    /// <summary>Says what has changed since a fit, or returns null if the fit still holds.</summary>
    /// <remarks>A detail that is known on one side only was added or dropped, and the river is the same.</remarks>
    public static string? DescribeChange(FitInputs fitted, FitInputs now, string gaugeId)
    {
        if (fitted.TerrainSignature != now.TerrainSignature || Differ(fitted.BasinLongitude, now.BasinLongitude, 0))
        {
            return "the basin's area, place or terrain has changed";
        }
        if (fitted.WeatherSignature != now.WeatherSignature)
        {
            return "the sources of observed weather, or their settings, have changed";
        }
        if (HasMoved(fitted, now) || HasOtherLand(fitted, now))
        {
            return $"the position or catchment of {gaugeId} has changed";
        }
        if (Differ(fitted.ReadSignature, now.ReadSignature))
        {
            return $"the way in which {gaugeId} is read, or a pond or diversion, has changed";
        }
        return Differ(fitted.PlantSignature, now.PlantSignature) ? $"the plant of {gaugeId} has changed" : null;
    }

    /// <summary>Gives today's inputs to the sets of format 1, which did not record theirs.</summary>
    public static void SignUnsignedSets(ParameterLog log, Basin basin)
    {
        GaugeFit Signed(string gaugeId, GaugeFit fit)
        {
            var point = basin.Settings.Points.FirstOrDefault(candidate => candidate.Id == gaugeId);
            return fit.Inputs is null && point is not null ? fit with { Inputs = Of(basin, point) } : fit;
        }

        foreach (var (number, set) in log.All().Where(entry => entry.Set.Gauges.Values.Any(fit => fit.Inputs is null)))
        {
            var fits = set.Gauges.ToDictionary(fit => fit.Key, fit => Signed(fit.Key, fit.Value));
            log.Replace(number, set with { Gauges = fits });
        }
    }

    private static bool HasMoved(FitInputs fitted, FitInputs now) =>
        fitted.Position is { } before && now.Position is { } after && before.DistanceKm(after) > ToleratedMoveKm;

    private static bool HasOtherLand(FitInputs fitted, FitInputs now)
    {
        var toleratedKm2 = ToleratedAreaShare * fitted.AreaKm2;
        return Differ(fitted.AreaKm2, now.AreaKm2, toleratedKm2)
            || Differ(fitted.PublishedAreaKm2, now.PublishedAreaKm2, toleratedKm2)
            || Differ(fitted.ElevationM, now.ElevationM, ToleratedElevationM);
    }

    private static bool Differ(double? fitted, double? now, double tolerance) =>
        fitted is { } before && now is { } after && Math.Abs(after - before) > tolerance;

    private static bool Differ(string? fitted, string? now) => fitted is not null && now is not null && fitted != now;

    /// <summary>A raster counts by what it gives at the gauge, so a copy of it, or a larger one, is the same.</summary>
    private static string TerrainSignature(BasinSettings basin) =>
        SettingsSignature.Of(
            basin.Terrain.AreaKm2,
            basin.Terrain.Latitude,
            basin.Terrain.HypsometryM,
            basin.Terrain.HasDem,
            basin.GlacierShare,
            basin.AnnualPetMm ?? BasinSettings.DefaultAnnualPetMm
        );

    private static double? MeanElevationM(Basin basin, Station station)
    {
        var tree = basin.Catchment.Tree;
        var units = tree.Reaches.Where((_, unit) => tree.DrainsThrough(unit, station.Reach)).ToList();
        if (units.TrueForAll(unit => unit.MeanElevationM is null))
        {
            return null;
        }
        return units.Sum(unit => unit.MeanElevationM * unit.AreaKm2) / units.Sum(unit => unit.AreaKm2);
    }

    private static string WeatherSignature(BasinSettings basin) =>
        SettingsSignature.Of(
            basin.Sources.Where(source => !source.IsForecast).Select(ReadSignature).Order(StringComparer.Ordinal)
        );

    private static string ReadSignature(WeatherSettings source)
    {
        var portable = source with
        {
            Path = NameOnly(source.Path),
            Orography = NameOnly(source.Orography),
            Stations = [.. source.Stations.Select(station => station with { Id = "", Path = NameOnly(station.Path) })],
        };
        return SettingsSignature.Of(portable.ReadSignature(), source.ElevationM, source.Models);
    }

    private static string ReadSignature(GaugeSettings gauge)
    {
        // An agency is asked for the gauge's id where no station is given.
        var isAgency = gauge.Provider is not (GaugeProvider.Table or GaugeProvider.Push);
        var portable = gauge with
        {
            Path = gauge.Url is null ? NameOnly(gauge.Path) : null,
            Url = null,
            Station = gauge.Station ?? (isAgency ? gauge.Id : null),
        };
        return portable.ReadSignature();
    }

    /// <summary>Outages are left out, because each new one would otherwise cost the calibration.</summary>
    private static string PlantSignature(Basin basin, SiteSettings site) =>
        DocumentJson.Signature(site.ToPlant(basin.Calendar.Zone) with { Outages = [] });

    /// <summary>Files count by their name, so that a path can be spelled otherwise and a folder can move.</summary>
    private static FilePath? NameOnly(FilePath? path) =>
        path is null ? null : path with { Written = Path.GetFileName(path.Full) };
}
