using HydroStream.Hydrology.Records;

namespace HydroStream.Tests.Support;

/// <summary>A row of Reference/cases/expected.csv: what holds over one interval of a synthetic file.</summary>
internal sealed class FileCase(CsvRow row)
{
    private const double Tolerance = 0.005;

    public string Expected => row.Text("expected");

    public string Path => System.IO.Path.Combine(AppContext.BaseDirectory, "Reference", "cases", row.Text("file"));

    public string[] Options => row.Text("options").Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static List<CsvRow> All => Csv.Reference("cases/expected.csv");

    public static TheoryData<string> FilesOf(string command) =>
        [.. All.Where(row => row.Text("command") == command).Select(row => row.Text("file")).Distinct()];

    public static List<FileCase> Of(string file) =>
        [.. All.Where(row => row.Text("file") == file).Select(row => new FileCase(row))];

    /// <summary>The readings of a report that has start, end and a column of values.</summary>
    public static List<Reading> ReadingsOf(IEnumerable<CsvRow> rows, string column, bool hasQuality = true) =>
        [
            .. rows.Select(row => new Reading(
                row.Time("start"),
                row.Time("end"),
                row[column],
                hasQuality ? Enum.Parse<Quality>(row.Text("quality"), ignoreCase: true) : Quality.Good
            )),
        ];

    public void AssertHolds(List<Reading> readings)
    {
        var start = row.Time("start");
        var end = row.Time("end");

        double OverlapHours(Reading reading) =>
            Math.Max((new[] { reading.End, end }.Min() - new[] { reading.Start, start }.Max()).TotalHours, 0);

        var within = readings.FindAll(reading => OverlapHours(reading) > 0 && !double.IsNaN(reading.Value));
        if (Expected is "missing" or "flagged")
        {
            Assert.DoesNotContain(within, reading => reading.IsTrusted);
            Assert.NotEmpty(Expected == "flagged" ? within : readings);
            return;
        }
        var hours = (end - start).TotalHours;
        var words = Expected.Split(' ');
        var actual =
            words[1] == "mm"
                ? within.Sum(reading =>
                    reading.Value * OverlapHours(reading) / (reading.End - reading.Start).TotalHours
                )
                : within.Sum(reading => reading.Value * OverlapHours(reading)) / hours;
        Assert.All(within, reading => Assert.True(reading.IsTrusted));
        Assert.Equal(hours, within.Sum(OverlapHours), tolerance: 1e-6);
        Assert.Equal(double.Parse(words[0]), actual, Tolerance * double.Parse(words[0]));
    }
}
