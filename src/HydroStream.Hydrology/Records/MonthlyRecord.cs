using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace HydroStream.Hydrology.Records;

internal enum Filling
{
    Measured,
    OwnMean,
    InverseDistance,
    Missing,
}

/// <summary>The constants of Tsegaye's (2018) checks of a record.</summary>
internal record RecordRules
{
    [
        Description(
            "Up to this share of missing months is filled with the station's own mean for the month; more, from neighbours. Default: 0.1."
        ),
        Range(0.0, 1)
    ]
    public double OwnMeanShare { get; init; } = 0.1;

    [Description("The share of a month that readings must cover for it to count. Default: 0.8."), Range(0.0, 1)]
    public double MonthCoverage { get; init; } = 0.8;

    [Description("The months that must be measured for a year to be tested. Default: 6."), Range(1, 12)]
    public int LeastMonths { get; init; } = 6;

    [Description("The month in which a year begins. Default: 1."), Range(1, 12)]
    public int YearStarts { get; init; } = 1;

    [
        Description(
            "The R² above which neighbours extend a record by regression; below it, the mean does. Default: 0.6."
        ),
        Range(0.0, 1)
    ]
    public double ExtensionR2 { get; init; } = 0.6;

    [Description("Of the tests for homogeneity, trend and a bend. Default: 0.05."), Range(0.0001, 0.5)]
    public double Significance { get; init; } = 0.05;

    [Description("The years in Mann-Whitney's first group. Default: one short of half."), Range(1, 1000)]
    public int? FirstYears { get; init; }

    [Description("Upper edges of flow classes, to add a duration curve counted by classes."), Range(0.0, 1e7)]
    public IReadOnlyList<double> BinsM3s { get; init; } = [];
}

/// <summary>A record by calendar months, each a mean flow or a total of rain. Months are counted from the year 0.</summary>
internal sealed record MonthlyRecord(SortedDictionary<int, (double Value, Filling Filling)> Months, bool Totals)
{
    public double MissingShare =>
        (double)Months.Values.Count(month => month.Filling != Filling.Measured) / Months.Count;

    /// <summary>From the first month with a reading to the last. A month with few gaps is scaled up over them.</summary>
    public static MonthlyRecord Of(IEnumerable<Reading> readings, bool totals, double leastCoverage)
    {
        var byMonth = readings
            .Where(reading => !double.IsNaN(reading.Value))
            .ToLookup(reading => reading.Middle.Year * 12 + reading.Middle.Month - 1);
        var months = new SortedDictionary<int, (double, Filling)>();
        for (
            var (month, last) = (byMonth.Min(group => group.Key), byMonth.Max(group => group.Key));
            month <= last;
            month++
        )
        {
            var (days, own) = (DateTime.DaysInMonth(month / 12, month % 12 + 1), byMonth[month].ToList());
            var spanned = own.Sum(reading => (reading.End - reading.Start).TotalDays);

            // Instants have no length, so for them it is the days that have one.
            var coverage =
                (spanned > 0 ? spanned : own.DistinctBy(reading => reading.Start.Date).Count()) / (double)days;
            var value =
                totals ? own.Sum(reading => reading.Value) / Math.Min(coverage, 1)
                : spanned > 0 ? own.Sum(reading => reading.Value * (reading.End - reading.Start).TotalDays) / spanned
                : own.Select(reading => reading.Value).DefaultIfEmpty().Average();
            months[month] =
                own.Count > 0 && coverage >= leastCoverage ? (value, Filling.Measured) : (double.NaN, Filling.Missing);
        }
        return new(months, totals);
    }

    /// <summary>The mean of the measured values of each calendar month, from January; NaN where there is none.</summary>
    public double[] CalendarMeans() =>
        [
            .. Enumerable
                .Range(0, 12)
                .Select(calendar =>
                    Months
                        .Where(month => month.Key % 12 == calendar && month.Value.Filling == Filling.Measured)
                        .Select(month => month.Value.Value)
                        .DefaultIfEmpty(double.NaN)
                        .Average()
                ),
        ];

    /// <summary>With gaps filled. Rain is taken from neighbours as it is; flow is first scaled by the ratio of the rivers' means.</summary>
    public MonthlyRecord Filled(
        IReadOnlyList<(MonthlyRecord Record, double DistanceKm)> neighbours,
        double ownMeanShare
    )
    {
        var (means, filled) = (CalendarMeans(), new SortedDictionary<int, (double, Filling)>(Months));
        var scaled = neighbours
            .Where(_ => MissingShare > ownMeanShare)
            .Select(other =>
                (other.Record, other.DistanceKm, Scale: Totals ? 1 : means.Sum() / other.Record.CalendarMeans().Sum())
            )
            .ToList();
        foreach (var month in Months.Keys.Where(month => Months[month].Filling == Filling.Missing))
        {
            var near = scaled.FindAll(other =>
                double.IsFinite(other.Scale)
                && other.Record.Months.TryGetValue(month, out var theirs)
                && theirs.Filling == Filling.Measured
            );
            var weights =
                near.Count == 0
                    ? []
                    : ArealRain.Weights(
                        Interpolation.InverseDistance,
                        near.ConvertAll(other => (other.DistanceKm, 0.0)),
                        [(0, 0)]
                    )[0];
            filled[month] =
                near.Count > 0
                    ? (
                        near.Zip(weights, (other, weight) => weight * other.Scale * other.Record.Months[month].Value)
                            .Sum(),
                        Filling.InverseDistance
                    )
                    : (means[month % 12], double.IsNaN(means[month % 12]) ? Filling.Missing : Filling.OwnMean);
        }
        return this with { Months = filled };
    }

    /// <summary>Each whole year's total, or the plain mean of its twelve months, by the year in which it begins.</summary>
    public SortedDictionary<int, double> Years(RecordRules rules) =>
        new(
            Months
                .GroupBy(month => (month.Key - rules.YearStarts + 1) / 12, month => month.Value)
                .Where(year =>
                    year.Count(month => month.Filling != Filling.Missing) == 12
                    && year.Count(month => month.Filling == Filling.Measured) >= rules.LeastMonths
                )
                .ToDictionary(year => year.Key, year => year.Sum(month => month.Value) / (Totals ? 1 : 12))
        );
}

/// <summary>A record's missing years, made from the years of its neighbours.</summary>
internal sealed record Extension(Regression Fit, bool Regressed, IReadOnlyDictionary<int, double> Years)
{
    public static Extension Of(
        IReadOnlyDictionary<int, double> own,
        IReadOnlyList<IReadOnlyDictionary<int, double>> neighbours,
        double leastR2
    )
    {
        var theirs = neighbours[0]
            .Keys.Where(year => neighbours.All(other => other.ContainsKey(year)))
            .ToDictionary(year => year, year => neighbours.Select(other => other[year]).ToArray());
        var shared = theirs
            .Where(year => own.ContainsKey(year.Key))
            .Select(year => (year.Value, own[year.Key]))
            .ToList();
        var fit = Regression.Of(shared);

        // With hardly more years than coefficients, any fit is perfect.
        var regressed = fit.R2 > leastR2 && shared.Count > neighbours.Count + 3;
        return new(
            fit,
            regressed,
            theirs
                .Where(year => !own.ContainsKey(year.Key))
                .ToDictionary(
                    year => year.Key,
                    year => regressed ? Math.Max(fit.At(year.Value), 0) : own.Values.Average()
                )
        );
    }
}
