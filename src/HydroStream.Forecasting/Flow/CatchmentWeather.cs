using HydroStream.Feeds;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Runoff;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Flow;

/// <summary>The means over the land above a station in one hour. What is not known is NaN.</summary>
internal readonly record struct CatchmentHour(Hour Time, double TemperatureC, double SnowMm, bool IsForecast);

/// <summary>
/// The temperature and the snow above a station. Snow is not stored, so the model is run again from a checkpoint.
/// </summary>
internal sealed class CatchmentWeather(Session session, Basin basin, Station station)
{
    private readonly BasinWeather _weather = new(session, basin);

    private readonly List<int> _units =
    [
        .. Enumerable
            .Range(0, basin.Catchment.Tree.Count)
            .Where(unit => basin.Catchment.Tree.DrainsThrough(unit, station.Reach)),
    ];

    /// <summary>The history within a range, and after it the forecast under the weather's first member.</summary>
    public List<CatchmentHour> Over(HourRange range)
    {
        if (FlowProgress.Of(session) is not { } flow)
        {
            return [];
        }

        var past = range.Intersect(flow.History);
        var (model, start) = ModelBefore(past.IsEmpty ? flow.History.End : past.Start, flow);
        var hours = new List<CatchmentHour>();

        void Run(Forcing forcing, HourRange piece, bool isForecast)
        {
            foreach (var hour in piece.EachHour())
            {
                model?.Step(forcing, hour);
                if (range.Contains(hour))
                {
                    var temperatureC = Mean(unit =>
                        forcing.TemperatureC.Row(hour)[unit % forcing.TemperatureC.Columns]
                    );
                    hours.Add(
                        new CatchmentHour(
                            hour,
                            temperatureC,
                            model is null ? double.NaN : Mean(model.SnowMmOn),
                            isForecast
                        )
                    );
                }
            }
        }

        foreach (var piece in SeriesChunks.SplitByChunk(new HourRange(start, Hour.Min(range.End, flow.History.End))))
        {
            Run(_weather.Past(piece).Forcing, piece, isForecast: false);
        }

        var ahead = HourRange.From(flow.History.End, basin.Configuration.ForecastHours);
        if (range.Overlaps(ahead) && flow.AsOf == ahead.Start && _weather.Future(ahead, perfect: false) is { } future)
        {
            Run(future.ReadMember(0).Forcing, future.Hours, isForecast: true);
        }

        return hours;
    }

    /// <summary>The model is null if it knows no snow, or if the checkpoints are those of another model.</summary>
    private (RunoffModel? Model, Hour Start) ModelBefore(Hour hour, FlowProgress flow)
    {
        var setup = ModelSetup.InUse(session, basin, flow.AsOf);
        var hasTemperature = !_weather.Extent(Quantity.Temperature).IsEmpty;
        var checkpoint = session.Checkpoints.Last(StoreKeys.Checkpoint, hour.Index);
        if (
            !hasTemperature
            || setup.Signature != flow.Signature
            || checkpoint is not { } saved
            || setup.CreateModel() is not RunoffModel model
        )
        {
            return (null, hour);
        }

        model.LoadState(Codec.FromBytes<double>(saved.Body));
        return (model, new Hour((int)saved.Number));
    }

    private double Mean(Func<int, double> ofUnit)
    {
        var reaches = basin.Catchment.Tree.Reaches;
        return _units.Sum(unit => ofUnit(unit) * reaches[unit].AreaKm2) / _units.Sum(unit => reaches[unit].AreaKm2);
    }
}
