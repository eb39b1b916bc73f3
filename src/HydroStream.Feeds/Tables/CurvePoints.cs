using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>
/// Joins readings at irregular instants by straight lines, so that each counts for the time that it covers.
/// </summary>
internal static class CurvePoints
{
    /// <summary>
    /// The mean of each line within each hour. A point that is joined to neither neighbour stays an instant.
    /// </summary>
    /// <param name="values">A reading for each instant.</param>
    /// <param name="instants">When each was read.</param>
    /// <param name="reachesBack">Whether the line runs to the point at an index from the one before it.</param>
    public static Reading[] Join(Reading[] values, IReadOnlyList<DateTimeOffset> instants, Func<int, bool> reachesBack)
    {
        bool IsJoined(int i) =>
            i > 0 && i < values.Length && reachesBack(i) && double.IsFinite(values[i - 1].Value + values[i].Value);

        Reading PointAt(int i) => values[i] with { Start = instants[i], End = instants[i] };

        var pieces = new List<Reading>(values.Length);
        for (var i = 0; i < values.Length; i++)
        {
            if (IsJoined(i + 1))
            {
                AddLine(pieces, PointAt(i), PointAt(i + 1));
            }
            else if (!IsJoined(i))
            {
                pieces.Add(PointAt(i));
            }
        }

        return [.. pieces];
    }

    private static void AddLine(List<Reading> pieces, Reading from, Reading to)
    {
        var quality = QualityFlags.Worse(from.Quality, to.Quality);
        var start = from.Start;
        while (start < to.Start)
        {
            var nextHour = (Hour.Containing(start) + 1).Start;
            var end = nextHour < to.Start ? nextHour : to.Start;
            var middle = start + (end - start) / 2;
            var value = double.Lerp(from.Value, to.Value, (middle - from.Start) / (to.Start - from.Start));
            pieces.Add(new Reading(start, end, value, quality));
            start = end;
        }
    }
}
