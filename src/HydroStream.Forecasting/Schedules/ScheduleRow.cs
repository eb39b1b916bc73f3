using HydroStream.Forecasting.Production;

namespace HydroStream.Forecasting.Schedules;

/// <summary>One row of a schedule: of one plant or the sum of several, over a quarter hour or an hour.</summary>
internal sealed record ScheduleRow
{
    public required DateTimeOffset Start { get; init; }

    public required DateTimeOffset End { get; init; }

    public required double PowerKw { get; init; }

    public required double AvailableKw { get; init; }

    /// <summary>NaN without a price, and where the plants of a total are paid differently.</summary>
    public required double PriceEurMwh { get; init; }

    public required PriceBasis? Basis { get; init; }

    public required double PondM3 { get; init; }

    public required double RevenueEur { get; init; }

    /// <summary>What running with the river would earn, at negative prices too.</summary>
    public required double RiverRevenueEur { get; init; }

    public double Hours => (End - Start).TotalHours;

    public static ScheduleRow Of(PlannedQuarter quarter)
    {
        var priceEurMwh = quarter.Price?.EurMwh ?? double.NaN;
        var eurPerKw = priceEurMwh * PriceCurve.QuarterHour.TotalHours / UnitFactors.KwPerMw;
        return new ScheduleRow
        {
            Start = quarter.Start,
            End = quarter.Start + PriceCurve.QuarterHour,
            PowerKw = quarter.PowerKw,
            AvailableKw = quarter.AvailableKw,
            PriceEurMwh = priceEurMwh,
            Basis = quarter.Price?.Basis,
            PondM3 = quarter.PondM3,

            // Adding zero turns the negative zero of a stop at a negative price into a plain one.
            RevenueEur = quarter.PowerKw * eurPerKw + 0.0,
            RiverRevenueEur = quarter.AvailableKw * eurPerKw + 0.0,
        };
    }

    /// <summary>One row for several that follow each other.</summary>
    public static ScheduleRow OverTime(ScheduleRow[] rows) =>
        rows[^1] with
        {
            Start = rows[0].Start,
            PowerKw = rows.Average(row => row.PowerKw),
            AvailableKw = rows.Average(row => row.AvailableKw),
            PriceEurMwh = rows.Average(row => row.PriceEurMwh),
            RevenueEur = rows.Sum(row => row.RevenueEur),
            RiverRevenueEur = rows.Sum(row => row.RiverRevenueEur),
        };

    /// <summary>
    /// One row for those of several plants at one time. Money is summed over the plants that have a price.
    /// </summary>
    public static ScheduleRow OverPlants(List<ScheduleRow> rows)
    {
        double SumOfKnown(Func<ScheduleRow, double> value) =>
            rows.Select(value).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Sum();

        var hasOnePrice = rows.TrueForAll(row => row.PriceEurMwh == rows[0].PriceEurMwh);
        return rows[0] with
        {
            PowerKw = rows.Sum(row => row.PowerKw),
            AvailableKw = rows.Sum(row => row.AvailableKw),
            PriceEurMwh = hasOnePrice ? rows[0].PriceEurMwh : double.NaN,
            Basis = rows.Exists(row => row.Basis == PriceBasis.Profile) ? PriceBasis.Profile : rows[0].Basis,
            PondM3 = SumOfKnown(row => row.PondM3),
            RevenueEur = SumOfKnown(row => row.RevenueEur),
            RiverRevenueEur = SumOfKnown(row => row.RiverRevenueEur),
        };
    }
}
