namespace HydroStream.Storage.Documents;

/// <summary>Where an hour's weather came from. The numbers are stored.</summary>
internal enum WeatherBasis
{
    Observed = 0,

    /// <summary>A forecast; for a past hour, the first hours of the run of that time.</summary>
    Forecast = 1,

    /// <summary>No source had it: the hour was taken as dry, or as warm as the day before.</summary>
    Bridged = 2,

    /// <summary>Observed weather standing in for a forecast.</summary>
    Perfect = 3,
}
