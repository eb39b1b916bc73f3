using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Weather;

namespace HydroStream.Pipeline.Ingest;

/// <summary>Advises `kind: reanalysis` where files count as measured but say that a model made them.</summary>
internal sealed class KindAdvice(WeatherSettings weather, string part)
{
    private string? _examined;
    private string? _origin;

    /// <summary>The first file stands for all, and is opened again only when it has changed.</summary>
    public IReadOnlyList<string> Warnings(IReadOnlyList<string> files)
    {
        var mayHoldRain = weather.Variables.Contains(Quantity.Precipitation);
        if (weather.Kind is not null || weather.IsModelled || !mayHoldRain || files is not [var first, ..])
        {
            return [];
        }
        var version = $"{first} {FilePath.Fingerprint(first)}";
        if (version != _examined)
        {
            _origin = ModelledOrigin.Of(first);
            _examined = version;
        }
        if (_origin is null)
        {
            return [];
        }
        return
        [
            $"{part}: {Path.GetFileName(first)} comes from {_origin}, but counts as measured. Set `kind: reanalysis`, "
                + "so that the faults of modelled rain are allowed for, or `kind: measured` if it has been corrected.",
        ];
    }
}
