using System.Text;
using ClosedXML.Excel;
using HydroStream.Feeds;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Records;
using NodaTime;

namespace HydroStream.Tests.Feeds;

public sealed class TableTests
{
    private const string Clean =
        "time,flow (m³/s)\n2024-03-15T22:00Z,1.5\n2024-03-15T23:00Z,\n2024-03-16T00:00Z,1250.25\n";

    private static readonly DateTimeZone Paris = DateTimeZoneProviders.Tzdb["Europe/Paris"];

    [Theory]
    [InlineData(Clean)]
    [InlineData(
        "Pegel Süd\r\nExport;20.03.2024\r\n\r\nDatum;Uhrzeit;Abfluss [m3/s]\r\n15.03.2024;22:00;1,5\r\n"
            + "15.03.2024;23:00;-999\r\n;;\r\n15.03.2024;24:00;1.250,25\r\nMittel;;625,9\r\n"
    )]
    [InlineData("# logger 7\r# TIME\tQ_LS\r2024031522\t1500\r2024031523\tNA\r2024031600\t1250250\r")]
    [InlineData(
        "date time Flow (m3/s)\n2024/03/16  00:00   1250,25\n2024/03/15 22:00 1,5\n2024/03/15 23:00 -99\n"
            + "2024/03/15 22:00 1,5\n"
    )]
    [InlineData(
        "\"Date\",\"Discharge\"\n,m3/s\n\"3/15/2024 10:00 PM\",1.5\n\"3/15/2024 11:00 PM\",NaN\n"
            + "\"3/16/2024 12:00 AM\",\"1,250.25\"\n"
    )]
    [InlineData("year,month,day,hour,flow_m3s,quality\n2024,3,15,22,1.5,\n2024,3,15,23,,\n2024,3,16,0,1250.25,\n")]
    [InlineData("Time (UTC+1)|value\n15-Mar-24 23:00|1.5\n16-Mar-24 00:00|-\n16-Mar-24 01:00|1 250.25\n")]
    [InlineData(
        "time,flow_m3s,flow_cfs\n2024-03-15T23:00+01:00,1.5,53\n2024-03-15T18:00-05:00,,\n"
            + "20240316T0000Z,1250.25,44152\n"
    )]
    [InlineData(
        "Date,Time,AM/PM,flow\n2024-03-15 00:00:00,10:00,PM,1.5\n2024-03-15 00:00:00,11:00,PM,\n"
            + "2024-03-16 00:00:00,12:00,AM,1250.25\n"
    )]
    [InlineData(
        "All times are in UTC+2\nDatum;Uhrzeit;Q\n16.03.2024;0.00;1,5\n16.03.2024;1.00;\n16.03.2024;2.00;1250,25\n"
    )]
    [InlineData("Hour ending,flow\n2024-03-15 23:00,1.5\n2024-03-16 00:00,\n2024-03-16 01:00,1250.25\n")]
    [InlineData("202403152200\n1.5\n-99.000\n1250.25\n")]
    public void EverySpelling_GivesTheCleanResult(string text) => AssertClean(Read(text));

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1252, false)]
    public void EveryEncoding_GivesTheCleanResult(int codePage, bool mark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        AssertClean(Read([.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]));
    }

    [Fact]
    public void Workbook_GivesTheCleanResult()
    {
        using var workbook = new XLWorkbook();
        workbook.AddWorksheet("Notes").Cell(1, 1).Value = "Read me";
        var sheet = workbook.AddWorksheet("Data");
        sheet
            .Cell(2, 2)
            .InsertData(
                new object?[][]
                {
                    ["Date", "Time", "Flow l/s"],
                    [new DateTime(2024, 3, 15), TimeSpan.FromHours(22), 1500],
                    [new DateTime(2024, 3, 15), TimeSpan.FromHours(23), null],
                    [new DateTime(2024, 3, 16), TimeSpan.Zero, 1250250],
                }
            );
        using var file = new MemoryStream();
        workbook.SaveAs(file);
        AssertClean(Read(file.ToArray()));
    }

    [Theory]
    [InlineData("2024-03-31 01:00,03:00,04:00", "00,01,02")]
    [InlineData("2024-10-27 01:00,02:00,02:00,03:00", "23,00,01,02")]
    public void LocalTime_CrossesBothClockChanges_InEitherOrder(string local, string utcHours)
    {
        var rows = local[11..].Split(',').Select((time, i) => $"{local[..10]} {time},{i}\n").ToList();
        foreach (var ordered in new[] { rows, Enumerable.Reverse(rows) })
        {
            var readings = Read($"time,flow\n{string.Concat(ordered)}", new() { Timezone = Paris });
            Assert.Equal(utcHours, string.Join(',', readings.Select(reading => $"{reading.Start.UtcDateTime:HH}")));
            Assert.Equal(Enumerable.Range(0, rows.Count), readings.Select(reading => (int)reading.Value));
        }
    }

    [Fact]
    public void LocalDays_HaveTheirOwnLengths() =>
        Assert.Equal(
            [24, 23, 24],
            Read("date,flow\n2024-03-30,1\n2024-03-31,1\n2024-04-01,1\n", new() { Timezone = Paris })
                .Select(day => (day.End - day.Start).TotalHours)
        );

    [Fact]
    public void Step_MayWiden_ButAMissingRowIsAGap()
    {
        int[] hours = [0, 1, 2, 3, 4, 6, 7, 8, 9, 12, 15, 18, 21, 24];
        var readings = Read("time,flow\n" + string.Concat(hours.Select(hour => $"{new Hour(hour)},1\n")));
        Assert.Equal(
            [1, 1, 1, 1, 1, 1, 1, 1, 3, 3, 3, 3, 3, 3],
            readings.Select(reading => (reading.End - reading.Start).TotalHours)
        );
    }

    [Theory]
    [InlineData("flow_cfs", 100, 2.8316846592)]
    [InlineData("Q (mm)", 8.64, 5)]
    [InlineData("Discharge (mm/d)", 8.64, 5)]
    [InlineData("flow (million m³)", 0.432, 5)]
    public void Units_ComeFromTheHeading(string heading, double value, double m3s) =>
        Assert.Equal(m3s, Read($"date,{heading}\n2024-01-01,{value}\n")[0].Value, 1e-9);

    [Fact]
    public void WaterYears_RunIntoTheNextYear()
    {
        var readings = Read(
            "Runoff (MCM)\nYear,Oct,Nov,Dec,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Total\n"
                + "2003/04,1,1,1,1,2.5056,1,1,1,1,1,1,1,13\nMean,1,1,1,1,1,1,1,1,1,1,1,1,12\n"
        );
        Assert.Equal((12, "2004-02-01T00:00:00Z"), (readings.Count, readings[4].Start.ToIso()));
        Assert.Equal(1, readings[4].Value, 1e-12);
    }

    [Theory]
    [InlineData("date,flow\n01/02/2024,1\n02/02/2024,2\n", "line 2", "`date_order:`")]
    [InlineData("date,flow_a,flow_b\n2024-01-01,1,2\n", "disagree", "`columns:")]
    [InlineData("date\tflow\n2024-01-01\t1,234\n", "line 2", "`decimal:`")]
    [InlineData("date,flow\n2024-01-01,1\n2024-01-01,2\n", "line 3", "`repeats:`")]
    [InlineData("date,flow (furlongs)\n2024-01-01,1\n", "furlongs", "`unit:`")]
    [InlineData("date,level (m)\n2024-01-01,1\n", "line 1", "`columns:")]
    [InlineData("date,flow\n2024-01-01,1\n2024-01-02,1,5\n", "line 3", "decimal commas")]
    [InlineData("date,flow\n2024-01-01,1\n2024-01-0x,1\n2024-01-03,1\n", "line 3", "no date")]
    [InlineData("date,flow\n2024-01-01,1\n2024-02-30,1\n", "line 3", "no such date")]
    [InlineData("date,flow\n2024-01-01,1\n2024-01-02,high\n", "line 3", "not a number")]
    [InlineData("time (CET),flow\n2024-01-01 10:00,1\n", "CET", "`timezone:`")]
    [InlineData(
        "Year,Oct,Nov,Dec,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep\n2003,1,1,1,1,1,1,1,1,1,1,1,1\n",
        "line 2",
        "`water_year:`"
    )]
    [InlineData("202401010000\n1\n\n2\n", "line 4", "-99")]
    [InlineData(
        "time,flow\n2024-01-01 10:00,1\n2024-01-01 11:00 CEST,1\n2024-01-01 12:00 CEST,1\n",
        "line 3",
        "no date"
    )]
    [InlineData("time,tz,flow\n2024-01-01 10:00,PDT,1\n", "PDT", "`timezone:`")]
    [InlineData("date,max flow\n2024-01-01,1\n", "line 1", "`columns:")]
    [InlineData("", "t.csv", "no rows")]
    public void Doubt_IsRefusedWithItsPlaceAndCure(string text, string place, string cure)
    {
        var message = Assert.Throws<InputException>(() => Read(text)).Message;
        Assert.Contains(place, message);
        Assert.Contains(cure, message);
    }

    [Fact]
    public void Flags_AreThoseOfTheirOwnColumn() =>
        Assert.Equal(
            [Quality.Ice, Quality.Good],
            Read("date,level_m,level_flag,flow_m3s,flow_flag\n2024-01-01,1,,2,Ice-affected\n2024-01-02,1,bad,2,\n")
                .Select(reading => reading.Quality)
        );

    [Fact]
    public void Temperature_IsHalfwayBetweenExtremes_AndNeverTheWaters()
    {
        var table = TimeSeriesTable.Read(
            "t.csv",
            "date,Water temp (C),Tmin (C),Tmax (C)\n2024-01-01,7,-4,6\n"u8.ToArray(),
            new([Quantity.Temperature], new())
        );
        Assert.Equal(1, table.Series[0].Readings[0].Value);
    }

    [Fact]
    public void Limits_RefuseBeforeReading()
    {
        using var folder = new TempFolder();
        using (var huge = File.Create(folder["huge.csv"]))
        {
            huge.SetLength(InputLimits.TableBytes + 1);
        }
        Assert.Contains(
            "over the limit",
            Assert.Throws<InputException>(() => TextFile.ReadBytes(folder["huge.csv"])).Message
        );
        Assert.Contains(
            "number of rows",
            Assert.Throws<InputException>(() => Read(new string('\n', InputLimits.TableRows + 1))).Message
        );
    }

    private static IReadOnlyList<Reading> Read(string text, ReadOptions? options = null) =>
        Read(Encoding.UTF8.GetBytes(text), options);

    private static IReadOnlyList<Reading> Read(byte[] bytes, ReadOptions? options = null) =>
        Assert
            .Single(GaugeFile.Read("t.csv", bytes, new([Quantity.Flow], options ?? new(), AreaKm2: 50)).Series)
            .Readings;

    private static void AssertClean(IReadOnlyList<Reading> readings) =>
        Assert.Equal(
            ["2024-03-15T22:00:00Z 1 1.5", "2024-03-15T23:00:00Z 1 NaN", "2024-03-16T00:00:00Z 1 1250.25"],
            readings.Select(reading =>
                $"{reading.Start.ToIso()} {(reading.End - reading.Start).TotalHours} {reading.Value:G10}"
            )
        );
}
