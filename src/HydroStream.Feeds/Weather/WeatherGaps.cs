namespace HydroStream.Feeds.Weather;

/// <summary>Joins the fields of two models that have the same time steps.</summary>
internal static class WeatherGaps
{
    /// <summary>
    /// Gives the preferred fields, and the stand-in's wherever those have no value, in order of time.
    /// </summary>
    public static List<WeatherField> Fill(IEnumerable<WeatherField> preferred, IEnumerable<WeatherField> standIn) =>
        [
            .. preferred
                .Concat(standIn)
                .GroupBy(field => (field.Variable, field.Start))
                .Select(step => step.FirstOrDefault(field => !field.IsGap) ?? step.First())
                .OrderBy(field => field.Start),
        ];

    /// <summary>Lets each member of an ensemble go on with the single forecast where its own model ends.</summary>
    public static List<WeatherField> FillMembers(List<WeatherField> ensemble, List<WeatherField> single)
    {
        var members = ensemble.Where(field => !field.IsGap).GroupBy(field => field.Member).ToList();
        if (members.Count == 0)
        {
            return single;
        }
        return
        [
            .. members.SelectMany(member => Fill(member, single.Select(field => field with { Member = member.Key }))),
        ];
    }
}
