namespace HydroStream.Feeds;

/// <summary>Puts a length of time in words.</summary>
internal static class TimeWords
{
    public static string Of(TimeSpan length) =>
        length switch
        {
            { TotalDays: >= 2 } => $"{length.TotalDays:0.#} days",
            { TotalHours: >= 1 } => $"{length.TotalHours:0.##} h",
            _ => $"{length.TotalMinutes:0.##} min",
        };
}
