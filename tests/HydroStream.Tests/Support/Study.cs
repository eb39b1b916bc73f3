namespace HydroStream.Tests.Support;

/// <summary>The studies' tables, and their tolerance.</summary>
internal static class Study
{
    public static List<CsvRow> Table(string name) => Csv.Reference($"studies/{name}.csv");

    public static string Path(string name) =>
        System.IO.Path.Combine(AppContext.BaseDirectory, "Reference", "studies", $"{name}.csv");

    public static void Near(double expected, double actual, double relative = 1e-5) =>
        Assert.Equal(expected, actual, Math.Abs(expected) * relative + 1e-12);
}
