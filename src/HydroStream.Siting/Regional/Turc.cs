namespace HydroStream.Siting.Regional;

/// <summary>
/// Turc's (1954) mean annual water balance, for a place of which only the rain and the position are known.
/// </summary>
internal static class Turc
{
    public static double RunoffMm(double rainMm, double temperatureC)
    {
        var warmthC = Math.Max(temperatureC, -5);
        var mostEvaporationMm = 300 + 25 * warmthC + 0.05 * Math.Pow(warmthC, 3);
        var evaporationMm = rainMm / Math.Sqrt(0.9 + Math.Pow(rainMm / mostEvaporationMm, 2));
        return Math.Max(rainMm - evaporationMm, 0);
    }

    /// <summary>
    /// A rough mean over the globe's land, which a mild coast or a cold interior misses by several degrees.
    /// </summary>
    public static double UsualTemperatureC(double latitudeDeg, double elevationM) =>
        27 - 0.0068 * latitudeDeg * latitudeDeg - 0.0055 * elevationM;
}
