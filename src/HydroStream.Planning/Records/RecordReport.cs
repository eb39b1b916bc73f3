using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting.Tables;
using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Records;
using HydroStream.Planning.Html;
using static HydroStream.Planning.Html.Plot;

namespace HydroStream.Planning.Records;

/// <summary>The report of the `record` command.</summary>
internal static class RecordReport
{
    private const int MinDoubleMassYears = 3;

    /// <summary>Between instantaneous readings, a pause of more than this many usual steps is a gap.</summary>
    private const double MaxStepsWithoutGap = 1.5;

    private static readonly int[] TabulatedExceedancesPct = [5, 10, 20, 30, 35, 50, 70, 90, 95];

    public static HtmlReport Of(string name, RecordStudy study)
    {
        var station = study.Station;
        var values = station.FiniteValues();
        var report = new HtmlReport($"The record {name}")
            .Notes(study.Notes.Distinct())
            .Text(
                $"{values.Count:#,0} values of {station.Quantity.DisplayName()} "
                    + $"from {station.Readings[0].Start:yyyy-MM-dd} to {station.Readings[^1].End:yyyy-MM-dd}: "
                    + $"least {Figure(values.Min())}, mean {Figure(values.Average())}, "
                    + $"most {Figure(values.Max())} {station.Unit}."
            );
        if (study.Filled is { } filled)
        {
            report.Heading("Gaps").Text(DescribeGaps(FindGaps(station)));
            AddFilling(report, filled, study.Settings);
            report.Plot(RecordPlots.Months(filled, station.Unit));
        }
        AddAnnualTests(report, study);
        AddNeighbours(report, study);
        AddDurationCurve(report, study, values);
        return report;
    }

    private static List<Gap> FindGaps(StationRecord station)
    {
        var readings = station.Readings.Where(reading => !double.IsNaN(reading.Value));
        var steps = readings.Zip(readings.Skip(1), (previous, next) => next.Start - previous.Start);
        var coversPeriods = readings.First().End > readings.First().Start;
        var toleratedDays = coversPeriods
            ? 0
            : MaxStepsWithoutGap * steps.DefaultIfEmpty().Order().ElementAt((readings.Count() - 1) / 2).TotalDays;
        var pauses = readings.Zip(readings.Skip(1), (previous, next) =>
            new Gap(previous.End, (next.Start - previous.End).TotalDays)
        );
        return [.. pauses.Where(pause => pause.Days > toleratedDays)];
    }

    private static string DescribeGaps(List<Gap> gaps)
    {
        if (gaps.Count == 0)
        {
            return "There are no gaps.";
        }
        var longest = gaps.MaxBy(gap => gap.Days);
        return $"There are {gaps.Count} gaps, of {Figure(gaps.Sum(gap => gap.Days))} days in all; "
            + $"the longest is {Figure(longest.Days)} days from {longest.Start:yyyy-MM-dd}.";
    }

    private static void AddFilling(HtmlReport report, MonthlyRecord filled, RecordSettings settings)
    {
        int Count(Filling filling) => filled.Months.Values.Count(month => month.Filling == filling);

        if (filled.MissingShare > 0)
        {
            report.Text(
                $"{filled.MissingShare * 100:0.#} % of the months lack data. "
                    + $"{Count(Filling.OwnMean)} were filled with the station's own mean for the month, "
                    + $"{Count(Filling.InverseDistance)} from neighbours by inverse squared distance, "
                    + $"and {Count(Filling.Missing)} could not be filled."
            );
        }
        if (filled.MissingShare > settings.OwnMeanShare && Count(Filling.OwnMean) > 0)
        {
            report.Notes(
                "That is too many for the station's own means, which hide wet and dry years. Give a --neighbour."
            );
        }
    }

    private static void AddAnnualTests(HtmlReport report, RecordStudy study)
    {
        report.Heading("Tests of the years");
        if (study.Years.Count(year => year.Value > 0) < RecordStudy.MinYears)
        {
            report.Text(
                $"There are {study.Years.Count} whole years, "
                    + $"and the tests need {RecordStudy.MinYears} that are not dry. No verdict can be given."
            );
            return;
        }
        var screening = study.WithoutOutliers();
        report
            .Text(DescribeOutliers(study, screening))
            .Text(DescribeHomogeneity(screening.Kept, study.Settings))
            .Text(DescribeTrend(screening.Kept, study.Settings))
            .Plot(RecordPlots.Years(study, screening));
    }

    private static string DescribeOutliers(RecordStudy study, OutlierScreening screening)
    {
        var (kept, limits) = screening;
        var unit = study.Station.Unit;
        var range = $"{kept.Count} years lie from {Figure(limits.Lower)} to {Figure(limits.Upper)}";
        var outliers = study.Years.Where(year => !kept.ContainsKey(year.Key)).ToList();
        if (outliers.Count == 0)
        {
            return $"Grubbs-Beck: no outlier. All {range} {unit}.";
        }
        var noun = outliers.Count > 1 ? "outliers" : "outlier";
        var years = string.Join(", ", outliers.Select(year => $"{year.Key} ({Figure(year.Value)} {unit})"));
        return $"Grubbs-Beck: {noun} in {years}, left out of the tests below. "
            + $"Check that against the source. The other {range}.";
    }

    private static string DescribeHomogeneity(SortedDictionary<int, double> years, RecordSettings settings)
    {
        var test = MannWhitney.Of([.. years.Values], settings.FirstYears < years.Count ? settings.FirstYears : null);
        var verdict = test.IsHomogeneous(settings.Significance)
            ? $"homogeneous. The first {test.FirstCount} years are like the rest"
            : $"not homogeneous. The first {test.FirstCount} years are unlike the rest, "
                + "so the gauge or the catchment may have changed";
        return $"Mann-Whitney: {verdict} (U {test.U}, z {test.Z:0.00}).";
    }

    private static string DescribeTrend(SortedDictionary<int, double> years, RecordSettings settings)
    {
        var test = Spearman.Of([.. years.Values], settings.Significance);
        var direction = test.R > 0 ? "rising" : "falling";
        var verdict = test.HasTrend ? $"a {direction} trend, so the mean of the past may mislead" : "no trend";
        return $"Spearman: {verdict} (r {test.R:0.000}, t {test.T:0.00} against {test.CriticalT:0.00}).";
    }

    private static void AddNeighbours(HtmlReport report, RecordStudy study)
    {
        var neighbours = study.NeighbourYears;
        bool IsShared(int year) =>
            neighbours.Count > 0 && neighbours.TrueForAll(neighbour => neighbour.GetValueOrDefault(year) > 0);

        var sharedYears = study.Years.Keys.Where(IsShared).ToList();
        if (sharedYears.Count < MinDoubleMassYears)
        {
            report.Text($"Double mass: no verdict. It needs a --neighbour that shares {MinDoubleMassYears} years.");
            return;
        }
        var pairs = sharedYears.ConvertAll(year => new DoubleMassYear(
            neighbours.Average(neighbour => neighbour[year]),
            study.Years[year]
        ));
        var curve = DoubleMass.Of(pairs);
        var verdict = DescribeConsistency(curve, sharedYears, study.Settings);
        report
            .Text($"Double mass: {verdict} (slope {curve.Line.Slope:0.0000}, R² {curve.Line.R2:0.0000}).")
            .Plot(RecordPlots.DoubleMassCurve(curve));
        AddExtension(report, study);
    }

    private static string DescribeConsistency(DoubleMass curve, List<int> years, RecordSettings settings)
    {
        if (curve.BendAt < 0)
        {
            return "too few shared years to see a bend";
        }
        return curve.HasBend(settings.Significance)
            ? $"inconsistent. From {years[curve.BendAt]} on the station reads {curve.SlopeRatio:0.00} times "
                + "what it did beside its neighbours"
            : "consistent with its neighbours";
    }

    private static void AddExtension(HtmlReport report, RecordStudy study)
    {
        var extension = RecordExtension.Of(study.Years, study.NeighbourYears, study.Settings.ExtensionR2);
        if (extension is not { Years.Count: > 0 })
        {
            return;
        }
        var method = extension.UsesRegression
            ? $"By regression on them, with R² {extension.Fit.R2:0.000}."
            : "The neighbours explain too little, so these are the station's mean.";
        var table = Table
            .Of(extension.Years)
            .Text("year", year => $"{year.Key}")
            .Number(study.Station.Quantity.ColumnName(), year => year.Value);
        report.Heading("Years from the neighbours").Text(method).Table(table);
    }

    private static void AddDurationCurve(HtmlReport report, RecordStudy study, List<double> values)
    {
        var curve = FlowCurve.Ranked(values);
        var table = Table
            .Of(TabulatedExceedancesPct)
            .Number("exceedance_pct", pct => pct)
            .Number(study.Station.Quantity.ColumnName(), pct => curve.At(pct));
        if (study.Settings.BinsM3s.Count > 0)
        {
            var binned = FlowCurve.Binned(values, study.Settings.BinsM3s);
            table.Number("by_classes", pct => binned.At(pct));
        }
        report
            .Heading("Duration curve")
            .Text("Of all values at their own step, with none filled or left out.")
            .Table(table);

        var fits = Enum.GetValues<CurveForm>()
            .Select(form => CurveFit.Of(form, curve))
            .Where(fit => double.IsFinite(fit.R2))
            .OrderBy(fit =>
                fit.ErrorPct(curve) is var error && double.IsFinite(error) ? Math.Abs(error) : double.MaxValue
            )
            .ToList();
        if (fits is [var best, ..])
        {
            report
                .Text(
                    $"Of the five forms, the {best.Form.ToSnakeCase()} fits best: it has the least error "
                        + "in percent, er_pct. "
                        + "Each r2 is on its own form's scale, so they cannot be compared. D is the "
                        + "exceedance in percent."
                )
                .Table(FitsTable(fits, curve));
        }
        report.Plot(RecordPlots.DurationCurve(curve, fits, values, study.Station.Unit));
    }

    private static Table<CurveFit> FitsTable(List<CurveFit> fits, FlowCurve curve) =>
        Table
            .Of(fits)
            .Text("form", fit => fit.Form.ToSnakeCase())
            .Text("formula", fit => fit.Formula)
            .Text("coefficients", fit => string.Join(", ", fit.Coefficients.Select(value => $"{value:G6}")))
            .Number("r2", fit => fit.R2)
            .Number("er_pct", fit => fit.ErrorPct(curve));

    private readonly record struct Gap(DateTimeOffset Start, double Days);
}
