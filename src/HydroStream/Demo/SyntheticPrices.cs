namespace HydroStream.Demo;

/// <summary>Day-ahead prices with a peak in the morning and one in the evening, and a dip at noon.</summary>
internal static class SyntheticPrices
{
    private const int Days = 90;

    /// <summary>
    /// Writes the prices of some months around an hour. Later hours get the service's own profile of them.
    /// </summary>
    public static void Write(string path, Hour now)
    {
        var random = new Random(Seed: 3);
        var hours = HourRange.From(now - Days * Hour.PerDay / 3, Days * Hour.PerDay).EachHour();
        var rows = hours.Select(hour =>
            $"{hour},{UsualEurMwh(hour.PlaceIn(Hour.PerDay)) + 12 * random.NextDouble():0.00}"
        );
        File.WriteAllLines(path, rows.Prepend("time,price_eur_mwh"));
    }

    private static double UsualEurMwh(int hourOfDay)
    {
        double Bump(int peakHour, double widthHours) => Math.Exp(-Math.Pow((hourOfDay - peakHour) / widthHours, 2));

        return 70
            + 55 * Bump(peakHour: 6, widthHours: 2)
            - 40 * Bump(peakHour: 11, widthHours: 2.5)
            + 90 * Bump(peakHour: 18, widthHours: 2);
    }
}
