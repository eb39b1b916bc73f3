namespace HydroStream.Hydrology.Records;

/// <summary>Where a month's value comes from.</summary>
internal enum Filling
{
    Measured,
    OwnMean,
    InverseDistance,
    Missing,
}

/// <summary>One month of a record. The value is NaN when the month is missing.</summary>
internal readonly record struct MonthValue(double Value, Filling Filling)
{
    public static MonthValue Missing { get; } = new(double.NaN, Filling.Missing);

    public bool IsMeasured => Filling == Filling.Measured;

    public bool IsMissing => Filling == Filling.Missing;
}

/// <summary>The record of a nearby station, from which gaps can be filled.</summary>
internal readonly record struct NeighbourRecord(MonthlyRecord Record, double DistanceKm);

/// <summary>A station's record by calendar months.</summary>
/// <param name="Months">The values, by the number of months since January of the year 0.</param>
/// <param name="HoldsTotals">Whether each value is a total of rain rather than a mean flow.</param>
internal sealed record MonthlyRecord(SortedDictionary<int, MonthValue> Months, bool HoldsTotals)
{
    /// <summary>The share of the months that were not measured, whether or not they have been filled.</summary>
    public double MissingShare => (double)Months.Values.Count(month => !month.IsMeasured) / Months.Count;

    /// <summary>The record from the first month that has a reading to the last.</summary>
    public static MonthlyRecord Of(IReadOnlyList<Reading> readings, bool totals, double leastCoverage)
    {
        // A position takes a twelfth of the memory of a reading.
        var present = Enumerable.Range(0, readings.Count).Where(i => !double.IsNaN(readings[i].Value));
        var byMonth = present.ToLookup(i => MonthNumber(readings[i]));
        var firstMonth = byMonth.Min(group => group.Key);
        var lastMonth = byMonth.Max(group => group.Key);

        var months = new SortedDictionary<int, MonthValue>();
        for (var month = firstMonth; month <= lastMonth; month++)
        {
            months[month] = Summarise(month, [.. byMonth[month].Select(i => readings[i])], totals, leastCoverage);
        }
        return new MonthlyRecord(months, totals);
    }

    /// <summary>The mean measured value of each calendar month, from January; NaN where there is none.</summary>
    public double[] CalendarMeans()
    {
        var measured = Months
            .Where(month => month.Value.IsMeasured)
            .ToLookup(month => month.Key % CalendarMonths.PerYear, month => month.Value.Value);
        var means = new double[CalendarMonths.PerYear];
        for (var month = 0; month < means.Length; month++)
        {
            means[month] = measured[month].DefaultIfEmpty(double.NaN).Average();
        }
        return means;
    }

    /// <summary>
    /// The record with its gaps filled. When more than <paramref name="ownMeanShare"/> of it is missing, they are
    /// filled from neighbours where possible. Otherwise a gap takes the station's own mean for that calendar month.
    /// </summary>
    public MonthlyRecord Filled(IReadOnlyList<NeighbourRecord> neighbours, double ownMeanShare)
    {
        var ownMeans = CalendarMeans();
        var donors = MissingShare > ownMeanShare ? ScaleNeighbours(neighbours, ownMeans) : [];
        var filled = new SortedDictionary<int, MonthValue>(Months);
        foreach (var month in Months.Keys.Where(month => Months[month].IsMissing))
        {
            var reporting = donors.FindAll(donor => donor.HasMeasured(month));
            filled[month] = reporting.Count > 0 ? FromNeighbours(reporting, month) : FromOwnMean(ownMeans, month);
        }
        return this with { Months = filled };
    }

    /// <summary>Each whole year's total, or the plain mean of its months, by the year in which it begins.</summary>
    public SortedDictionary<int, double> Years(RecordRules rules)
    {
        var byYear = Months.GroupBy(
            month => (month.Key - rules.YearStarts + 1) / CalendarMonths.PerYear,
            month => month.Value
        );
        var years = new SortedDictionary<int, double>();
        foreach (var year in byYear)
        {
            var isWhole = year.Count(month => !month.IsMissing) == CalendarMonths.PerYear;
            var hasEnoughMeasured = year.Count(month => month.IsMeasured) >= rules.LeastMonths;
            if (isWhole && hasEnoughMeasured)
            {
                var sum = year.Sum(month => month.Value);
                years[year.Key] = HoldsTotals ? sum : sum / CalendarMonths.PerYear;
            }
        }
        return years;
    }

    private static int MonthNumber(Reading reading) =>
        reading.Middle.Year * CalendarMonths.PerYear + reading.Middle.Month - 1;

    private static double LengthDays(Reading reading) => (reading.End - reading.Start).TotalDays;

    private static MonthValue Summarise(int month, List<Reading> readings, bool totals, double leastCoverage)
    {
        var spannedDays = readings.Sum(LengthDays);

        // Instants have no length, so their coverage is the number of days that have one.
        var coveredDays = spannedDays > 0 ? spannedDays : readings.DistinctBy(reading => reading.Start.Date).Count();
        var daysInMonth = DateTime.DaysInMonth(month / CalendarMonths.PerYear, month % CalendarMonths.PerYear + 1);
        var coverage = coveredDays / daysInMonth;
        var isCovered = readings.Count > 0 && coverage >= leastCoverage;
        if (!isCovered)
        {
            return MonthValue.Missing;
        }

        if (totals)
        {
            // A total with a few gaps is scaled up over them.
            var total = readings.Sum(reading => reading.Value) / Math.Min(coverage, 1);
            return new MonthValue(total, Filling.Measured);
        }
        var mean =
            spannedDays > 0
                ? readings.Sum(reading => reading.Value * LengthDays(reading)) / spannedDays
                : readings.Average(reading => reading.Value);
        return new MonthValue(mean, Filling.Measured);
    }

    private static MonthValue FromNeighbours(List<Donor> donors, int month)
    {
        var weights = ArealRain.InverseDistanceWeights(donors.Select(donor => donor.DistanceKm));
        var value = donors
            .Zip(weights, (donor, weight) => weight * donor.Scale * donor.Record.Months[month].Value)
            .Sum();
        return new MonthValue(value, Filling.InverseDistance);
    }

    private static MonthValue FromOwnMean(double[] ownMeans, int month)
    {
        var mean = ownMeans[month % CalendarMonths.PerYear];
        return double.IsNaN(mean) ? MonthValue.Missing : new MonthValue(mean, Filling.OwnMean);
    }

    /// <summary>A neighbour's rain is taken as it is. Its flow is scaled by the ratio of the rivers' means.</summary>
    private List<Donor> ScaleNeighbours(IReadOnlyList<NeighbourRecord> neighbours, double[] ownMeans)
    {
        var donors = new List<Donor>();
        foreach (var neighbour in neighbours)
        {
            var scale = HoldsTotals ? 1 : ownMeans.Sum() / neighbour.Record.CalendarMeans().Sum();
            if (double.IsFinite(scale))
            {
                donors.Add(new Donor(neighbour.Record, neighbour.DistanceKm, scale));
            }
        }
        return donors;
    }

    /// <summary>A neighbour, with the factor that converts its values to this station's.</summary>
    private sealed record Donor(MonthlyRecord Record, double DistanceKm, double Scale)
    {
        public bool HasMeasured(int month) => Record.Months.TryGetValue(month, out var value) && value.IsMeasured;
    }
}
