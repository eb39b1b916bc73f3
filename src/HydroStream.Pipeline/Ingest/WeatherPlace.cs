using System.Globalization;
using HydroStream.Feeds.Weather;

namespace HydroStream.Pipeline.Ingest;

/// <summary>Where a basin lies, as far as its weather can tell. How its sites divide it makes no difference.</summary>
internal sealed record WeatherPlace(GeoPoint Centre, double AreaKm2, double MeanHeightM)
{
    private const double MinMoveKm = 0.5;
    private const double MinMoveShareOfWidth = 0.05;
    private const double MinAreaChangeShare = 0.25;

    /// <summary>This much height changes temperatures by about 0.1 °C.</summary>
    private const double MinHeightChangeM = 20;

    public static WeatherPlace Of(Footprint footprint)
    {
        var areaKm2 = footprint.Samples.Sum(sample => sample.AreaKm2);
        double Mean(Func<AreaSample, double> value) =>
            footprint.Samples.Sum(sample => value(sample) * sample.AreaKm2) / areaKm2;

        var centre = new GeoPoint(Mean(sample => sample.Point.Lat), Mean(sample => sample.Point.Lon));
        var heightM = Mean(sample => footprint.UnitHeightsM?[sample.Unit] ?? 0);
        return new WeatherPlace(centre, areaKm2, double.IsFinite(heightM) ? heightM : 0);
    }

    /// <summary>
    /// Describes this place and a model. The stored signature is kept while it describes much the same, since a digest
    /// would change with the last digit, and cost a download of decades.
    /// </summary>
    public string Signature(string model, string? stored)
    {
        var isUnchanged =
            stored?.Split(' ', count: 5) is [var lat, var lon, var areaKm2, var heightM, var storedModel]
            && storedModel == model
            && IsMuchLike(new WeatherPlace(new GeoPoint(Number(lat), Number(lon)), Number(areaKm2), Number(heightM)));
        return isUnchanged && stored is not null
            ? stored
            : FormattableString.Invariant($"{Centre.Lat:F4} {Centre.Lon:F4} {AreaKm2:G6} {MeanHeightM:F0} {model}");
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private bool IsMuchLike(WeatherPlace other)
    {
        var toleranceKm = Math.Max(MinMoveKm, MinMoveShareOfWidth * Math.Sqrt(other.AreaKm2));
        return Centre.DistanceKm(other.Centre) < toleranceKm
            && Math.Abs(AreaKm2 / other.AreaKm2 - 1) < MinAreaChangeShare
            && Math.Abs(MeanHeightM - other.MeanHeightM) < MinHeightChangeM;
    }
}
