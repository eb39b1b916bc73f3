using HydroStream.Configuration;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Production;
using HydroStream.Forecasting.Tables;
using NodaTime;

namespace HydroStream.Forecasting.Schedules;

/// <summary>How a schedule is wanted.</summary>
/// <param name="Day">The local day; null for the one after each forecast's issue.</param>
/// <param name="Quantile">The quantile of the forecast on which it is planned.</param>
/// <param name="Unit">The unit of its values.</param>
/// <param name="Step">The length of its rows.</param>
/// <param name="IsTotal">Whether the plants are summed.</param>
internal sealed record ScheduleRequest(
    LocalDate? Day,
    Quantile Quantile,
    ScheduleUnit Unit,
    ScheduleStep Step,
    bool IsTotal
);

/// <summary>One local day's schedule of some plants, for the report and for the daily message alike.</summary>
internal sealed class DaySchedule
{
    private const string TotalName = "total";
    private const int QuartersPerHour = 4;

    private readonly ScheduleRequest _request;
    private readonly bool _isPlanned;
    private readonly List<string> _warnings = [];
    private readonly List<Part> _parts;

    /// <param name="plants">The plants.</param>
    /// <param name="request">The day and the form.</param>
    /// <param name="staleReasons">Why a plant's forecast is stale, by its id.</param>
    public DaySchedule(
        IReadOnlyList<StationView> plants,
        ScheduleRequest request,
        IReadOnlyDictionary<string, string> staleReasons
    )
    {
        _request = request;
        _isPlanned = plants.Any(plant =>
            plant.RequirePlant().PondM3 > 0 || plant.Basin.Configuration.PricesOf(plant.RequirePlant()) is not null
        );

        // A total is for one day, also if one basin's forecast is older than the others'.
        var day = request.Day ?? (request.IsTotal ? plants.Max(DayAfterIssue) : null);
        _parts =
        [
            .. plants.Select(plant =>
                PartOf(plant, day ?? DayAfterIssue(plant), staleReasons.GetValueOrDefault(plant.Point.Id))
            ),
        ];
        if (request.IsTotal)
        {
            _parts = [TotalOf(_parts)];
        }
    }

    public IReadOnlyList<string> Warnings => _warnings;

    public double EnergyKwh => Rows.Sum(row => row.PowerKw * row.Hours);

    /// <summary>NaN without prices.</summary>
    public double RevenueEur =>
        Rows.Select(row => row.RevenueEur).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Sum();

    private IEnumerable<ScheduleRow> Rows => _parts.SelectMany(part => part.Rows);

    public Table ToTable()
    {
        var unit = _request.Unit;
        var table = Table
            .Of(_parts.SelectMany(part => part.Rows.Select(row => (Part: part, Row: row))))
            .Time("start", item => item.Row.Start)
            .Time("end", item => item.Row.End)
            .Number(ColumnName(unit is ScheduleUnit.Kw or ScheduleUnit.Mw ? "power" : "energy"), item =>
                InUnit(item.Row.PowerKw, item.Row)
            )
            .Time("issued", item => item.Part.Issued.Start)
            .Text("site", item => item.Part.Name)
            .Text("stale", item => item.Part.StaleReason);
        if (_isPlanned)
        {
            table
                .Number(ColumnName("available"), item => InUnit(item.Row.AvailableKw, item.Row))
                .Number("price_eur_mwh", item => item.Row.PriceEurMwh)
                .Number("pond_m3", item => item.Row.PondM3)
                .Text("price_basis", item => item.Row.Basis?.ToSnakeCase())
                .Number("revenue_eur", item => item.Row.RevenueEur)
                .Number("gain_eur", item => item.Row.RevenueEur - item.Row.RiverRevenueEur);
        }
        table.Warnings.AddRange(_warnings);
        return table;
    }

    private static LocalDate DayAfterIssue(StationView plant) =>
        plant.Basin.Calendar.TimeOf(plant.RequireForecast().Range.Start).Date.PlusDays(1);

    private static Part TotalOf(List<Part> parts)
    {
        var rows = parts[0].Rows.Select((_, i) => ScheduleRow.OverPlants(parts.ConvertAll(part => part.Rows[i])));
        var reasons = parts.Select(part => part.StaleReason).OfType<string>().Distinct().ToList();
        return new Part(
            TotalName,
            parts.Min(part => part.Issued),
            reasons.Count > 0 ? string.Join(". ", reasons) : null,
            [.. rows]
        );
    }

    private string ColumnName(string what) => $"{what}_{_request.Unit.ToSnakeCase()}";

    private double InUnit(double powerKw, ScheduleRow row) =>
        _request.Unit switch
        {
            ScheduleUnit.Mw => powerKw / UnitFactors.KwPerMw,
            ScheduleUnit.Kwh => powerKw * row.Hours,
            ScheduleUnit.Mwh => powerKw * row.Hours / UnitFactors.KwPerMw,
            _ => powerKw,
        };

    private Part PartOf(StationView plant, LocalDate day, string? staleReason)
    {
        var forecast = plant.RequireForecast();
        var calendar = plant.Basin.Calendar;
        var start = calendar.StartOf(day);
        var end = calendar.StartOf(day.PlusDays(1));
        var hours = HourRange.Covering(start, end);
        if (hours.End > forecast.Range.End || hours.Start < plant.State.History.Start)
        {
            throw new NotFoundException(
                $"'{plant.Point.Id}' has power from {plant.State.History.Start} to {forecast.Range.End}, "
                    + $"which does not cover {day:uuuu-MM-dd}."
            );
        }
        var plan = new SitePlan(plant, plant.RequirePlant(), forecast, _request.Quantile);
        var rows = plan.Quarters(start, end).ConvertAll(ScheduleRow.Of);
        _warnings.AddRange(plan.Warnings);
        if (rows.Find(row => row.Basis == PriceBasis.Profile) is { } guessed)
        {
            _warnings.Add(
                $"{plant.Point.Id}: no price is known from {calendar.Format(Hour.Containing(guessed.Start))}, "
                    + "so the mean of each hour over the last two weeks of prices stands in."
            );
        }
        if (_request.Step == ScheduleStep.Hour)
        {
            rows = [.. rows.Chunk(QuartersPerHour).Select(ScheduleRow.OverTime)];
        }
        return new Part(plant.Point.Id, forecast.Range.Start, staleReason, rows);
    }

    /// <summary>The rows of one plant, or of the total.</summary>
    private sealed record Part(string Name, Hour Issued, string? StaleReason, List<ScheduleRow> Rows);
}
