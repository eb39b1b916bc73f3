using HydroStream.Forecasting.Flow;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Runoff;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using MathNet.Numerics.Statistics;

namespace HydroStream.Forecasting.Outlook;

/// <summary>A value of today, and its median on the same date of past years.</summary>
internal readonly record struct Departure(double Now, double Usual)
{
    public double Share => Now / Usual;
}

/// <summary>The model's state where an outlook starts, with its snow and soil beside the usual.</summary>
/// <param name="State">The state.</param>
/// <param name="SnowMm">The water that lies as snow; null for a model without stores.</param>
/// <param name="SoilMm">The water in the soil; null for a model without stores.</param>
internal sealed record StartingState(double[] State, Departure? SnowMm, Departure? SoilMm)
{
    public static StartingState Of(Session snapshot, ModelSetup setup, BasinWeather weather, OutlookPlan plan)
    {
        BasinModel ModelAt(Hour hour)
        {
            var checkpoint = snapshot.Checkpoints.Last(StoreKeys.Checkpoint, hour.Index)
                ?? throw new InvalidOperationException($"The model has no checkpoint before {hour}.");
            var model = setup.CreateModel();
            model.LoadState(Codec.FromBytes<double>(checkpoint.Body));
            foreach (var piece in SeriesChunks.SplitByChunk(new HourRange(new Hour((int)checkpoint.Number), hour)))
            {
                model.Run(weather.Past(piece).Forcing, piece, [], []);
            }
            return model;
        }

        var today = ModelAt(plan.Hours.Start);
        if (today is not RunoffModel stores)
        {
            return new StartingState(today.SaveState(), SnowMm: null, SoilMm: null);
        }
        var past = plan
            .YearsBack.Select(yearsBack => (RunoffModel)ModelAt(OutlookPlan.Earlier(plan.Hours, yearsBack).Start))
            .ToList();
        return new StartingState(
            today.SaveState(),
            new Departure(stores.SnowMm, past.Select(model => model.SnowMm).Median()),
            new Departure(stores.SoilMm, past.Select(model => model.SoilMm).Median())
        );
    }
}
