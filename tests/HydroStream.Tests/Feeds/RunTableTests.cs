using System.Text;
using ClosedXML.Excel;
using HydroStream.Feeds;
using HydroStream.Feeds.Tables;
using HydroStream.Feeds.Weather;
using NodaTime;

namespace HydroStream.Tests.Feeds;

public sealed class RunTableTests
{
    private static readonly Hour Midnight = Service.At("2024-05-01T00:00Z");

    /// <summary>Each table holds the same two runs, in its own way.</summary>
    [Theory]
    [InlineData("issued,time,rain_mm", "{0:s},{1:s},{2}")]
    [InlineData("time,rain_mm,issue_time", "{1:s},{2},{0:s}")]
    [InlineData("run;valid_time;rain (mm)", "{0:dd.MM.yyyy HH:mm};{1:dd.MM.yyyy HH:mm};{2},0")]
    [InlineData("init,time,rain_mm", "{0:yyyyMMddHH},{1:s}Z,{2}")]
    [InlineData("Reference Time,Date,Hour,rain_mm", "{0:s},{1:yyyy-MM-dd},{1:HH},{2}")]
    [InlineData("forecast_reference_time,time,number,rain_mm", "{0:s},{1:s},0,{2}")]
    [InlineData("run_date,run_hour,time,rain_mm", "{0:yyyy-MM-dd},{0:HH},{1:s},{2}")]
    [InlineData("issued,lead_hours,rain_mm", "{0:s},{3},{2}")]
    [InlineData("time,step,valid_time,rain_mm", "{0:s},0 days 0{3}:00:00,{1:s},{2}")]
    [InlineData("forecast_date,target_date,rain_mm", "{0:s},{1:s},{2}")]
    public void Runs_AreFoundUnderTheirUsualHeadings_InAnyOrder(string heading, string format)
    {
        (int Run, int Lead, int Mm)[] values = [(6, 3, 4), (0, 0, 1), (6, 0, 3), (0, 3, 2)];
        var rows = values.Select(row =>
            string.Format(format, (Midnight + row.Run).Start, (Midnight + row.Run + row.Lead).Start, row.Mm, row.Lead)
        );

        Assert.Equal(["0: 0-3 1", "0: 3-6 2", "6: 6-9 3", "6: 9-12 4"], Describe(Read([heading, .. rows])));
    }

    [Fact]
    public void AWorkbook_WithItsOwnHeadings_InLocalTime_AndStampedAtTheEnd_IsRead()
    {
        using var workbook = new XLWorkbook();
        var sheet = workbook.AddWorksheet();
        var day = new DateTime(2024, 5, 1);
        object[][] rows =
        [
            ["Lauf", "Zeit", "rain (in)"],
            [day.AddHours(2), day.AddHours(2), 9],
            [day.AddHours(2), day.AddHours(8), 1],
            [day.AddHours(2), day.AddHours(14), 0],
        ];
        sheet.Cell(1, 1).InsertData(rows);
        using var bytes = new MemoryStream();
        workbook.SaveAs(bytes);
        var options = new ReadOptions
        {
            Columns = new Dictionary<string, string> { ["issued"] = "Lauf" },
            Timezone = DateTimeZoneProviders.Tzdb["Europe/Zurich"],
            Stamp = IntervalEdge.End,
        };

        Assert.Equal(["0: 0-6 25.4", "0: 6-12 0"], Describe(Read(bytes.ToArray(), options)));
    }

    [Theory]
    [InlineData(IntervalEdge.Start, "0 1 2 5 8 14 20", "0-1 1-2 2-5 5-8 8-14 14-20 20-26")]
    [InlineData(IntervalEdge.End, "1 2 5 8 11 17 23", "0-1 1-2 2-5 5-8 8-11 11-17 17-23")]
    [InlineData(IntervalEdge.Start, "0 3 9 12 15", "0-3 3-6 9-12 12-15 15-18")]
    [InlineData(IntervalEdge.Start, "0 24 48", "0-24 24-48 48-72")]
    internal void Steps_MayWiden_ButAMissingRowIsAGap(IntervalEdge stamp, string leads, string expected)
    {
        var rows = leads.Split(' ').Select(lead => $"2024-05-01T00:00,{lead},1");
        var fields = Read(["issued,lead_h,rain_mm", .. rows], new() { Stamp = stamp });

        Assert.Equal(expected.Split(' ').Select(hours => $"0: {hours} 1"), Describe(fields));
    }

    [Fact]
    public void ARunIssuedWithinAnHour_IsKnownFromTheNext_AndSaysNothingOfThePast()
    {
        var fields = Read([
            "issued,date,rain_mm",
            "2024-05-01T05:20,2024-04-30,50",
            "2024-05-01T05:20,2024-05-01,24",
            "2024-05-01T05:20,2024-05-02,12",
        ]);

        Assert.Equal(["6: 6-24 18", "6: 24-48 12"], Describe(fields));
    }

    [Theory]
    [InlineData("member", "0", "1", "2")]
    [InlineData("realization", "1", "2", "10")]
    [InlineData("number", "0", "9", "10")]
    [InlineData("ensemble", "control", "a2", "A10")]
    public void Members_AreNumberedFromTheControl_EvenWithoutAnIssue(string heading, params string[] names)
    {
        var rows =
            from member in names.Index().Reverse()
            from hour in Enumerable.Range(3, 2)
            select $"2024-05-01T0{hour}:00,{member.Item},{member.Index}";
        var fields = TableRuns.NumberMembers(Read([$"time,{heading},rain_mm", .. rows]));

        Assert.Equal(6, fields.Count);
        Assert.All(fields, field => Assert.Equal(field.Values[0], field.Member));
        Assert.All(fields, field => Assert.Equal((Midnight + 3).Start, field.Run));
    }

    [Theory]
    [InlineData("issued,time,rain_mm|2024-05-01,2024-05-02,1|,2024-05-03,1", "line 3")]
    [InlineData("issued,time,rain_mm|soon,2024-05-02,1", "no time of issue")]
    [InlineData("issued,lead,rain_mm|2024-05-01,1,1|2024-05-01,2,1", "lead_hours or lead_days")]
    [InlineData("issued,time,rain_mm|2042-05-01,2024-05-02,1", "no value for a later time")]
    [InlineData("time,lauf,rain_mm|2024-05-02,a,1|2024-05-02,b,2", "columns: { issued")]
    public void ADoubtfulTable_IsRefused(string lines, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Read(lines.Split('|'))).Message);

    [Theory]
    [InlineData("issued,time,rain_mm\n2024-05-01,2024-05-02,1")]
    [InlineData("time,member,rain_mm\n2024-05-01,1,1")]
    public void Runs_AreNotTakenForObservations(string text) =>
        Assert.Contains("role: forecast", Assert.Throws<InputException>(() => ReadObserved(text)).Message);

    [Theory]
    [InlineData("referenceTime,rain_mm\n2024-05-01T00:00Z,7")]
    [InlineData("valid_time,number,rain_mm\n2024-05-01T00:00Z,0,7")]
    [InlineData("time,run,rain_mm\n2024-05-01T00:00Z,3,7")]
    public void Observations_UnderSimilarHeadings_StayObservations(string text)
    {
        var series = Assert.Single(ReadObserved(text).Series);

        Assert.False(series.IsPartOfRun);
        Assert.Equal((Midnight.Start, 7), (series.Readings[0].Start, series.Readings[0].Value));
    }

    private static TimeSeriesTable ReadObserved(string text) =>
        TimeSeriesTable.Read("t.csv", Encoding.UTF8.GetBytes(text), new(WeatherField.Variables, new()));

    private static List<WeatherField> Read(string[] lines, ReadOptions? options = null) =>
        Read(Encoding.UTF8.GetBytes(string.Join('\n', lines)), options ?? new());

    private static List<WeatherField> Read(byte[] bytes, ReadOptions options)
    {
        var table = TimeSeriesTable.Read("t", bytes, new(WeatherField.Variables, options) { ReadsRuns = true });
        return TableRuns.ToFields("t", [.. table.Series], undatedIssue: null, notes: []);
    }

    /// <summary>The run, the hours and the value, with times as hours since midnight.</summary>
    private static IEnumerable<string> Describe(List<WeatherField> fields) =>
        fields.Select(field =>
            $"{Hour.Containing(field.Run!.Value) - Midnight}: "
            + $"{field.Hours.Start - Midnight}-{field.Hours.End - Midnight} {field.Values[0]:0.##}"
        );
}
