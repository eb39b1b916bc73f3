using System.CommandLine;
using HydroStream.Configuration;
using HydroStream.Feeds.Http;
using HydroStream.Forecasting.Housekeeping;
using HydroStream.Pipeline.Projection;
using HydroStream.Storage;

namespace HydroStream.Commands;

/// <summary>`hydrostream forget` deletes stored data, which no edit of the configuration does.</summary>
internal static class ForgetCommand
{
    public const string ResultsFollow = "The next `run`, or a running service, works the results out again.";

    public static Command Create()
    {
        var id = new Argument<string>("ID") { Description = $"The id in the store. {Inventory.HowToQualify}" };
        var basin = Cli.Option<string?>("--basin", "The basin in which ID is stored, if several have that id.");
        var yes = Cli.Flag("--yes", "Delete. Without it, nothing is changed.");
        var command = Cli.Command(
            "forget",
            "Says which data of a basin, site, gauge or weather source would go, and deletes them with --yes.",
            "forget plant.yaml weather/table --to 2000-01-01 --yes",
            Cli.Config,
            id,
            basin,
            Cli.From,
            Cli.To,
            yes
        );
        command.SetAction(parsed =>
        {
            var settings = Cli.RequireStore(parsed.Settings());
            var hasPeriod = parsed.Time(Cli.From) is not null || parsed.Time(Cli.To) is not null;
            HourRange? period = hasPeriod ? parsed.Range() : null;
            using var store = Store.Open(settings.StoreLocation);
            var item = new Inventory(store, settings).Find(parsed.GetRequiredValue(id), parsed.GetValue(basin));
            Forget(store, settings, item, period, isConfirmed: parsed.GetValue(yes));
        });
        return command;
    }

    /// <summary>The store has changed by now, so an InfluxDB that fails is only a warning.</summary>
    public static void DeletePoints(Settings settings, string basinId)
    {
        if (settings.Influx is null)
        {
            return;
        }
        try
        {
            BasinPoints.Delete(settings.Influx, basinId);
        }
        catch (ProviderException error)
        {
            Cli.Warn([$"{error.Message} It still shows basin {basinId}; `hydrostream reproject` removes that."]);
        }
    }

    private static void Forget(Store store, Settings settings, StoredItem item, HourRange? period, bool isConfirmed)
    {
        var comebacks = store.Read(item.BasinId, session => Comebacks.Describe(session, settings, item, period));
        var losses = isConfirmed
            ? store.Write(item.BasinId, session => new Forgetting(session, settings, item, period).Apply())
            : store.Read(item.BasinId, session => new Forgetting(session, settings, item, period).Describe());
        if (losses.Count == 0)
        {
            Console.WriteLine($"The store holds nothing of {item} in that period, so nothing was changed.");
            return;
        }

        Console.WriteLine(isConfirmed ? $"Deleted from {item}:" : $"This would delete from {item}:");
        losses.ForEach(loss => Console.WriteLine($"  {loss}"));
        comebacks.ForEach(Console.WriteLine);
        Console.WriteLine(isConfirmed ? ResultsFollow : "Nothing was changed. Add --yes to delete this for good.");
        if (isConfirmed && item.Kind == ItemKind.Basin && period is null && !item.IsIn(settings))
        {
            DeletePoints(settings, item.Id);
        }
    }
}
