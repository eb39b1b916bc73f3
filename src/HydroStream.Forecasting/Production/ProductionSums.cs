namespace HydroStream.Forecasting.Production;

/// <summary>Sums over a plant's metered hours.</summary>
internal static class ProductionSums
{
    public static double LostKwh(this IEnumerable<ProductionHour> hours, LossCause cause) =>
        hours.Where(hour => hour.Cause == cause).Sum(hour => hour.LostKwh);

    /// <summary>The sum over the hours that have a price; NaN if none has.</summary>
    public static double InMoney(this IEnumerable<ProductionHour> hours, Func<ProductionHour, double> kwh) =>
        hours
            .Select(hour => kwh(hour) * hour.PriceEurMwh / UnitFactors.KwPerMw)
            .Where(double.IsFinite)
            .DefaultIfEmpty(double.NaN)
            .Sum();
}
