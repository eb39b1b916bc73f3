using HydroStream.Feeds.Grib;

namespace HydroStream.Feeds.Weather;

/// <summary>What a GRIB message holds, and the unit that it holds it in.</summary>
internal sealed record GribParameter(Quantity Variable, Unit Unit)
{
    private const int EcmwfCentre = 98;
    private const double MmPerM = 1000;

    // These are entries of the WMO's GRIB 2 code table 4.5.
    private const int GroundSurface = 1;
    private const int MeanSeaLevel = 101;

    // These are entries of the WMO's GRIB 2 code table 4.2.
    private static readonly Code Temperature = new(Discipline: 0, Category: 0, Number: 0);
    private static readonly Code TotalPrecipitation = new(Discipline: 0, Category: 1, Number: 8);
    private static readonly Code TotalPrecipitationRate = new(Discipline: 0, Category: 1, Number: 52);
    private static readonly Code GeopotentialHeight = new(Discipline: 0, Category: 3, Number: 5);
    private static readonly Code GeometricHeight = new(Discipline: 0, Category: 3, Number: 6);

    /// <summary>ECMWF's local code for total precipitation, which is in metres.</summary>
    private static readonly Code EcmwfTotalPrecipitation = new(Discipline: 0, Category: 1, Number: 193);

    /// <summary>
    /// Returns null for a field that we do not use. The standard's codes count as well as names, because each centre
    /// has names of its own.
    /// </summary>
    public static GribParameter? Identify(GribMessage message)
    {
        if (IsEnsembleStatistic(message))
        {
            return null;
        }
        var name = message.GetString("shortName");
        var code = new Code(
            message.FindInteger("discipline"),
            message.FindInteger("parameterCategory"),
            message.FindInteger("parameterNumber")
        );
        return AsPrecipitation(message, name, code)
            ?? AsTemperature(message, name, code)
            ?? AsOrography(message, name, code);
    }

    /// <summary>Spreads, probabilities and percentiles carry the same code as the values that they describe.</summary>
    private static bool IsEnsembleStatistic(GribMessage message)
    {
        // Derived forecasts 0 and 1 are ensemble means, which are weather like any other.
        var isValueOrMean = message.FindInteger("derivedForecast") is null or 0 or 1;
        return !isValueOrMean
            || message.FindInteger("probabilityType") is not null
            || message.FindInteger("percentileValue") is not null;
    }

    private static GribParameter? AsPrecipitation(GribMessage message, string name, Code code)
    {
        var isEcmwfTotal = code == EcmwfTotalPrecipitation && message.FindInteger("centre") == EcmwfCentre;
        var hasStandardCode = code == TotalPrecipitation || code == TotalPrecipitationRate;
        var isPrecipitation = name is "tp" or "TOT_PREC" || hasStandardCode || isEcmwfTotal;
        if (!isPrecipitation)
        {
            return null;
        }
        var isAccumulated = message.GetString("stepType") == "accum" || message.FindInteger("edition") == 1;
        if (!isAccumulated)
        {
            return null;
        }
        var isInMetres = isEcmwfTotal || message.GetString("units") == "m";
        return new GribParameter(Quantity.Precipitation, new Unit(isInMetres ? MmPerM : 1));
    }

    private static GribParameter? AsTemperature(GribMessage message, string name, Code code)
    {
        var isTemperature = name == "t" || code == Temperature;
        var isAt2M = message.GetString("typeOfLevel") == "heightAboveGround" && message.FindInteger("level") == 2;
        var is2MTemperature = name is "2t" or "T_2M" || (isTemperature && isAt2M);
        if (is2MTemperature && message.GetString("stepType") is "instant" or "avg")
        {
            return new GribParameter(
                Quantity.Temperature,
                new Unit(Factor: 1, Offset: -GridValueConverter.ZeroCelsiusK)
            );
        }
        return null;
    }

    private static GribParameter? AsOrography(GribMessage message, string name, Code code)
    {
        // The DWD gives HSURF as the layer between the ground and the sea's level, for which ecCodes has no name.
        var isGroundAboveSea =
            message.FindInteger("typeOfFirstFixedSurface") == GroundSurface
            && message.FindInteger("typeOfSecondFixedSurface") == MeanSeaLevel;
        if (message.GetString("typeOfLevel") != "surface" && !isGroundAboveSea)
        {
            return null;
        }
        if (name == "z")
        {
            return new GribParameter(Quantity.Level, Orography.GeopotentialUnit);
        }
        var isHeight = name is "orog" or "HSURF" || code == GeopotentialHeight || code == GeometricHeight;
        return isHeight ? new GribParameter(Quantity.Level, Unit.Standard) : null;
    }

    /// <summary>A parameter's code in GRIB 2. A GRIB 1 message has none of its parts.</summary>
    private readonly record struct Code(long? Discipline, long? Category, long? Number);
}
