using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>Decides between two rows of a table that are for the same time.</summary>
internal static class RepeatedReadings
{
    /// <summary>A value is preferred to a gap. Between two different values, only the user can choose.</summary>
    public static Reading Choose(Sheet sheet, Row laterRow, Reading earlier, Reading later, TableRequest request)
    {
        var preference = request.Options.Repeats;
        if (double.IsNaN(earlier.Value))
        {
            return later;
        }
        if (double.IsNaN(later.Value))
        {
            return earlier;
        }
        if (preference == RepeatedRows.Last)
        {
            return later;
        }
        if (preference == RepeatedRows.First || earlier.Value == later.Value)
        {
            return earlier;
        }
        var aboutRuns = request.ReadsRuns
            ? " If it holds several runs or members, name those columns with `columns: { issued: …, member: … }`."
            : "";
        throw sheet.Error(
            laterRow,
            $"{later.Start.ToIso()} appears twice, with different values. Look for a mistyped date. "
                + "If the file is in local time, "
                + "set `timezone:`; otherwise set `repeats:` to first or last."
                + aboutRuns
        );
    }
}
