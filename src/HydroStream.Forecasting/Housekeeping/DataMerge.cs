using HydroStream.Hydrology.Records;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Housekeeping;

/// <summary>Moves readings, weather and issued forecasts to an id that may have some of its own.</summary>
internal sealed class DataMerge(Session from, StoredItem old, Session to, StoredItem renamed, bool prefersNew)
{
    public void MoveReadings()
    {
        var present = to.Readings.Read(renamed.Id, HourRange.All).Where(HasValue).ToList();
        var starts = present.ConvertAll(reading => reading.Start);
        var missing = new List<Reading>();
        var differing = new List<Hour>();
        foreach (var reading in from.Readings.Read(old.Id, HourRange.All))
        {
            // As when a file is read again, a reading is replaced by one with its start, or one that covers its middle.
            var sameStart = starts.BinarySearch(reading.Start);
            var found = sameStart >= 0 ? sameStart : starts.BinarySearch(reading.Middle);
            var index = found >= 0 ? found : ~found - 1;
            var isReplaced = found >= 0 || (index >= 0 && reading.Middle < present[index].End);
            if (!isReplaced)
            {
                missing.Add(reading);
            }
            else if (HasValue(reading) && present[index].Value != reading.Value)
            {
                differing.Add(Hour.Containing(reading.Start));
            }
        }
        RefuseDifferences("readings", differing);
        to.Readings.Merge(renamed.Id, missing);
        from.Readings.Delete(old.Id);
        MoveSeries(StoreKeys.Origins(old.Part), StoreKeys.Origins(renamed.Part));
    }

    /// <param name="isRevised">Whether later pulls replace the source's values as a matter of course.</param>
    public void MoveWeather(bool isRevised)
    {
        RequireSameShape();
        foreach (var name in BasinContents.WeatherNames(from.SeriesRows, old.Id))
        {
            var differing = MoveSeries(name, NewWeatherName(name));
            RefuseDifferences("weather", isRevised ? [] : differing);
            MoveSeries(StoreKeys.Origins(name), StoreKeys.Origins(NewWeatherName(name)));
        }
        foreach (var name in BasinContents.RainGaugeNames(from, old.Id))
        {
            var newName = StoreKeys.RainGauges(renamed.Id) + name[StoreKeys.RainGauges(old.Id).Length..];
            MoveSeries(name, newName);
            MoveSeries(StoreKeys.Origins(name), StoreKeys.Origins(newName));
        }
        foreach (var name in BasinContents.WeatherNames(from.RunRows, old.Id))
        {
            MoveRuns(name, NewWeatherName(name));
        }
    }

    /// <summary>Where both ids issued forecasts in one hour, the new id's become the later editions.</summary>
    public void MoveForecasts()
    {
        foreach (var hour in HoursOfIssue(from, old.Id).Intersect(HoursOfIssue(to, renamed.Id)))
        {
            RenumberEditions(hour);
        }
        from.Forecasts.Move(old.Id, to.Basin, renamed.Id);
    }

    private static bool HasValue(Reading reading) => !double.IsNaN(reading.Value);

    private static IEnumerable<Hour> HoursOfIssue(Session session, string id) =>
        session.Forecasts.Numbers(id, from: IssuedForecast.WhatIfNumber + 1).Select(IssuedForecast.HourOf);

    private void RenumberEditions(Hour hour)
    {
        var first = IssuedForecast.NumberOf(hour);
        var end = IssuedForecast.NumberOf(hour + 1);
        var last = from.Forecasts.Between(old.Id, first, end)[^1];
        var editions = to.Forecasts.Between(renamed.Id, first, end);
        to.Forecasts.Delete(renamed.Id, first, end);
        foreach (var edition in editions)
        {
            if (!edition.Body.AsSpan().SequenceEqual(last.Body))
            {
                last = new BlobRow(Math.Min(last.Number + 1, end - 1), edition.Body);
                to.Forecasts.Put(renamed.Id, last.Number, last.Body);
            }
        }
        if (StationState.Of(to, renamed.Id) is { } state && state.ForecastNumber >= first && state.ForecastNumber < end)
        {
            to.Documents.Put(StoreKeys.Site(renamed.Id), state with { ForecastNumber = last.Number });
        }
    }

    private string NewWeatherName(string name) => renamed.Part + name[old.Part.Length..];

    private void RequireSameShape()
    {
        var before = from.Documents.Get<SourceState>(StoreKeys.Source(old.Part));
        var after = to.Documents.Get<SourceState>(StoreKeys.Source(renamed.Part));
        if (before is not null && after is not null && before.HasColumnPerUnit != after.HasColumnPerUnit)
        {
            throw new InputException(
                $"Of {old} and {renamed}, one is a mean over the basin and the other varies across it, so they cannot "
                    + "be merged. Nothing was changed. Keep both under `weather:` with ids of their own, or forget one."
            );
        }
    }

    /// <summary>Fills the new series' gaps from the old one.</summary>
    /// <returns>The hours for which the two have different values.</returns>
    private List<Hour> MoveSeries(string oldName, string newName)
    {
        var differing = new List<Hour>();
        foreach (var chunk in from.SeriesRows.Numbers(oldName).Intersect(to.SeriesRows.Numbers(newName)))
        {
            var hours = HourRange.From(new Hour((int)chunk), SeriesChunks.ChunkHours);
            var merged = from.Series.Read(oldName, hours);
            var present = to.Series.Read(newName, hours);
            for (var hour = hours.Start; hour < hours.End; hour++)
            {
                if (merged.Has(hour) && present.Has(hour) && !merged.Row(hour).SequenceEqual(present.Row(hour)))
                {
                    differing.Add(hour);
                }
            }
            merged.Overlay(present);
            to.Series.Write(newName, merged);
        }
        from.SeriesRows.Move(oldName, to.Basin, newName);
        return differing;
    }

    /// <summary>Of a run that was missed only the first hours are fetched, so the old id may have more of it.</summary>
    private void MoveRuns(string oldName, string newName)
    {
        foreach (var number in from.RunRows.Numbers(oldName).Intersect(to.RunRows.Numbers(newName)))
        {
            var run = new Hour((int)number);
            var earlier = from.Runs.Get(oldName, run);
            var later = to.Runs.Get(newName, run);
            var whole = earlier.Slice(earlier.Range.Hull(later.Range));
            whole.Overlay(later);
            to.Runs.Put(newName, run, member: 0, whole);
        }
        from.RunRows.Move(oldName, to.Basin, newName);
    }

    private void RefuseDifferences(string what, List<Hour> hours)
    {
        if (hours.Count > 0 && !prefersNew)
        {
            throw new InputException(
                $"The {what} of {old} and of {renamed} differ at {hours.Count} times from {hours[0]} to "
                    + $"{hours[^1] + 1}, so nothing was changed. Add --prefer-new to keep the new id's values there, "
                    + "or first `forget` that period of the id that is wrong."
            );
        }
    }
}
