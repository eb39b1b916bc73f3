using HydroStream.Configuration;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Calibration;

namespace HydroStream.Api;

/// <summary>What an owner can do to make a site's forecast surer.</summary>
/// <param name="Advice">In words.</param>
/// <param name="Setting">A line for the site in the configuration; null if none is needed.</param>
/// <param name="Command">What to run then.</param>
internal sealed record NextStep(string Advice, string? Setting, string Command)
{
    /// <summary>Calibrating on less than this seldom helps.</summary>
    private const int LeastRecordHours = 90 * Hour.PerDay;

    /// <summary>Returns null where the river is measured and the model is calibrated, or cannot be yet.</summary>
    public static NextStep? For(StationView site)
    {
        var basin = site.Basin;
        var file = Path.GetFileName(basin.Settings.Location.File);
        var config = file.Any(char.IsWhiteSpace) ? $"\"{file}\"" : file;
        var check = $"hydrostream check {config}";
        if (!basin.Settings.GaugesAndMeters.Any())
        {
            return site.Point is SiteSettings { IsBuilt: true }
                ? new NextStep(
                    $"Add the plant's meter readings. Save them as meter.csv beside {file}, and give the "
                        + "site this line.",
                    "meter: { path: meter.csv }",
                    check
                )
                : new NextStep(
                    "If a licence or a study gives the river's mean flow, give the site this line with that figure.",
                    "mean_flow_m3s: 2.1",
                    check
                );
        }

        if (site.Read(session => CalibrationVerdict.Failure(session, basin)) is { } failure)
        {
            return new NextStep(failure, Setting: null, check);
        }

        var hours = site.Read(session => new MeasuredRecord(session, basin, site.State.History).Extent);
        var isCalibrated =
            basin.Settings.Parameters.Count > 0
            || site.Read(session => ParametersInUse.Of(session, basin)).Set is not null;
        return isCalibrated || hours.Length < LeastRecordHours
            ? null
            : new NextStep(
                $"Calibrate the model on the {hours.Length / Hour.PerDay} days that have been measured.",
                Setting: null,
                $"hydrostream calibrate {config}"
            );
    }
}
