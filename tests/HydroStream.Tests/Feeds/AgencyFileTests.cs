using System.Text;
using HydroStream.Feeds;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Tables;
using HydroStream.Feeds.Weather;
using HydroStream.Hydrology.Records;

namespace HydroStream.Tests.Feeds;

/// <summary>Every file here is synthetic, in the layout of a real one.</summary>
public sealed class AgencyFileTests
{
    private const double Gap = double.NaN;
    private const string TwoDays = "2024-05-01,2\n2024-05-02,3\n";

    public static TheoryData<string> GaugeCases => FileCase.FilesOf("gauge");

    public static TheoryData<string> WeatherCases => FileCase.FilesOf("weather");

    [Theory]
    [MemberData(nameof(GaugeCases))]
    public async Task EachGaugeCase_Holds(string file)
    {
        var cases = FileCase.Of(file);

        var outcome = await App.Run(["read", "gauge", cases[0].Path, .. cases[0].Options]);

        if (cases[0].Expected.Split("refused: ") is [_, var cause])
        {
            outcome.Refused(cause);
            return;
        }

        Assert.DoesNotContain("warning", outcome.Errors);
        cases.ForEach(one => one.AssertHolds(FileCase.ReadingsOf(outcome.Rows, "flow_m3s")));
    }

    [Theory]
    [MemberData(nameof(WeatherCases))]
    public async Task EachWeatherCase_Holds(string file)
    {
        var cases = FileCase.Of(file);

        var outcome = await App.Run(["read", "weather", cases[0].Path, .. cases[0].Options]);

        Assert.DoesNotContain("warning", outcome.Errors);
        foreach (var one in cases)
        {
            var variable = one.Expected.EndsWith('C') ? "temperature_c" : "precipitation_mm";
            one.AssertHolds(
                FileCase.ReadingsOf(
                    outcome.Rows.Where(row => row.Text("variable") == variable),
                    "value",
                    hasQuality: false
                )
            );
        }
    }

    [Fact]
    public async Task Read_TellsWhatItDecided()
    {
        var outcome = await App.Run("read", "gauge", FileCase.Of("gauge-ehyd-litres.dat")[0].Path);

        Assert.Contains("as eHYD writes it, with data from line 21", outcome.Errors);
        Assert.Contains("Time zone: UTC+01, which eHYD uses", outcome.Errors);
        Assert.Contains("Interval: 24 h, from the spacing of the rows", outcome.Errors);
        Assert.Contains(
            "read as l/s in column 2. The first value is 0.412 m³/s over 24 h from 12 May 2019, 23:00 UTC",
            outcome.Errors
        );
    }

    [Theory]
    [InlineData("Missing value code: 8888\ndate,flow (m3/s)\n2024-05-01,2\n2024-05-02,8888.0\n", new[] { 2, Gap })]
    [InlineData(
        "# No data is written as 999.5\n# Missing value: X\ndate,flow (m3/s)\n2024-05-01,X\n2024-05-02,999.5\n",
        new[] { Gap, Gap }
    )]
    [InlineData("Missing values: 2\ndate,flow (m3/s)\n" + TwoDays, new[] { 2.0, 3 })]
    [InlineData("Unit: litres per second\ndate,value\n" + TwoDays, new[] { 0.002, 0.003 })]
    [InlineData("Q1 = discharge (in l/s)\nX1 = turbidity\ndate,X1,Q1\n2024-05-01,7,2\n", new[] { 0.002 })]
    [InlineData(
        "datetime,00060_Mean,00060_Mean_cd,00060_Maximum,00010_Mean\n2024-05-01,100,A,150,9\n",
        new[] { 2.831685 }
    )]
    [InlineData("site_no,Date,X_00060_00003,X_00060_00003_cd\n01,2024-05-01,100,A\n", new[] { 2.831685 })]
    [InlineData("time,parameter_code,value\n2024-05-01,00065,4\n2024-05-01,00060,100\n", new[] { 2.831685 })]
    [InlineData(
        "# 1,\"Good, with spikes removed\"\n# 7,Data lost\ndate,flow (l/s),QC\n2024-05-01,2,1\n2024-05-02,0,7\n",
        new[] { 0.002, Gap }
    )]
    [InlineData("Kind;Unit;Owner\nFlow;l/s;Mill\ndate;value\n2024-05-01;2\n", new[] { 0.002 })]
    [InlineData(
        "Datum;Tagesmittelwert;Durchfluss in l/s;Fehlwerte: 777\n01.05.2024;2\n02.05.2024;777\n",
        new[] { 0.002, Gap }
    )]
    [InlineData(
        "opened date,Read Type,date,value\n2001-01-01,Flow (l/s),2024-05-01,2\n2001-01-01,Flow (l/s),2024-05-02,3\n",
        new[] { 0.002, 0.003 }
    )]
    [InlineData("date,Flow (ML)\n2024-05-01,86.4\n", new[] { 1.0 })]
    [InlineData("date,\"Flow, l/s (S/N: 17)\"\n2024-05-01,2\n", new[] { 0.002 })]
    [InlineData("yyyy mm level flow\n cm l/s\n2024 5 80 2\n2024 6 90 3\n", new[] { 0.002, 0.003 })]
    public void WhatAFileSaysOfItself_Counts(string text, double[] expectedM3s)
    {
        var table = Read(text);

        AssertValues(expectedM3s, table);
        Assert.Empty(table.Notes);
    }

    [Theory]
    [InlineData("Unit: furlongs", "line 1: 'furlongs' was not understood as a unit")]
    [InlineData("Time zone: ship's time", "the time zone 'ship's time' was not understood")]
    [InlineData("Interval: now and then", "the interval 'now and then' of the rows was not understood")]
    [InlineData("Interval: 2 days", "the interval '2 days' does not fit")]
    [InlineData("Missing value code: see the leaflet that came with it", "the code for a missing value")]
    public void WhatWasNotUnderstood_GivesAWarning(string line, string warning) =>
        Assert.Contains(Read($"{line}\ndate,flow\n{TwoDays}").Notes, note =>
            note.Contains(warning, StringComparison.Ordinal)
        );

    [Fact]
    public void AnotherStationThanTheUserNames_GivesAWarning()
    {
        var table = Read($"Station No.: 17\ndate,flow (l/s)\n{TwoDays}", new ReadOptions { Station = "18" });

        Assert.Contains("the file is of station 17", Assert.Single(table.Notes));
        Assert.Single(table.SeriesOfStation("t", "18"));
    }

    [Theory]
    [InlineData("Time zone: Etc/GMT-2\ntime,flow\n2024-05-01 12:00,1\n2024-05-01 13:00,1\n", "2024-05-01T10:00Z", 1)]
    [InlineData("UTC offset: -05:00\ntime,flow\n2024-05-01 12:00,1\n2024-05-01 13:00,1\n", "2024-05-01T17:00Z", 1)]
    [InlineData(
        "Interval: 15 min\ntime (AEST),flow\n2024-05-01 12:00,1\n2024-05-01 13:00,1\n",
        "2024-05-01T02:00Z",
        0.25
    )]
    [InlineData("19731210/1200 5.1\n19731211/1200 5.0\n", "1973-12-09T23:00Z", 24)]
    [InlineData("ID,PARAM,YEAR,DD,Value,SYM\nA,1,2020,60,1,\nA,1,2020,61,1,\n", "2020-02-29T00:00Z", 24)]
    [InlineData("dd/mm/yyyy,flow\n01/05/2024,1\n02/05/2024,1\n", "2024-05-01T00:00Z", 24)]
    [InlineData("Date (MM/DD/YYYY),flow\n05/01/2024,1\n05/02/2024,1\n", "2024-05-01T00:00Z", 24)]
    [InlineData("Year,m,d,Time,flow\n2024,5,1,06:00,1\n2024,5,1,07:00,1\n", "2024-05-01T06:00Z", 1)]
    [InlineData(
        "TOA5,a,b\nTIMESTAMP,RECORD,Flow_Avg\nTS,RN,l/s\n,,Avg\n2024-05-01 07:00,1,2\n2024-05-01 08:00,2,2\n",
        "2024-05-01T06:00Z",
        1
    )]
    [InlineData(
        "Unit: l/s\nDate/Time,Year,Month,Day,Flow (daily)\n2024-05-01,2024,05,01,1\n2024-05-02,2024,05,02,1\n",
        "2024-05-01T00:00Z",
        24
    )]
    [InlineData("time,flow\n05/01/2024 23:00,1\n05/02/2024 00:00,1\n", "2024-05-01T23:00Z", 1)]
    [InlineData("年/Year,月/Month,日/Day,值/Value\n2024,5,1,1\n2024,5,2,1\n", "2024-05-01T00:00Z", 24)]
    [InlineData("206000,QD,01.05.2024,3.98\n206000,QD,02.05.2024,4.01\n", "2024-05-01T00:00Z", 24)]
    [InlineData(
        "utc_offset_seconds,timezone\n3600,Europe/Berlin\ntime,flow\n2024-05-01T12:00,1\n",
        "2024-05-01T11:00Z",
        1
    )]
    public void TheFirstRow_CoversTheTimeThatTheFileMeans(string text, string start, double hours)
    {
        var first = Read(text).Series.Single().Readings[0];

        Assert.Equal((DateTimeOffset.Parse(start), hours), (first.Start, (first.End - first.Start).TotalHours));
    }

    [Theory]
    [InlineData("Exportzeitreihe: Abfluss,I,Max,M", true)]
    [InlineData("#ts_name,DMQaQc.Merged.DailyMin.24HR", true)]
    [InlineData("Annual maximum flow (m3/s)", true)]
    [InlineData("#ts_name,15 min", false)]
    [InlineData("Zeitreihe: 10-Min-Werte", false)]
    public void MaximaAndMinima_AreRefused(string line, bool isRefused)
    {
        var error = Record.Exception(() => Read($"{line}\ndate,value\n{TwoDays}"));

        Assert.Equal(isRefused, error?.Message.Contains("maxima or minima", StringComparison.Ordinal) ?? false);
        Assert.Equal(isRefused, error is not null);
    }

    [Fact]
    public void ARowForEachMonth_GivesItsDays_WithTheirFlags()
    {
        var days = Enumerable.Range(1, 31).ToList();
        var heading = string.Join(',', days.Select(day => $"FLOW{day},FLOW_SYMBOL{day}"));
        var cells = string.Join(',', days.Select(day => day > 28 ? "," : $"{day},{(day == 2 ? "B" : "")}"));

        var readings = Read($"STATION_NUMBER,YEAR,MONTH,MONTHLY_MEAN,{heading}\n01AA1,2023,2,14.5,{cells}\n")
            .Series.Single()
            .Readings;

        Assert.Equal(days[..28].Select(day => (double)day), readings.Select(reading => reading.Value));
        Assert.Equal(
            DateTimeOffset.Parse("2023-02-02T00:00Z"),
            readings.Single(reading => reading.Quality == Quality.Ice).Start
        );
    }

    [Theory]
    [InlineData(',')]
    [InlineData(' ')]
    public void AYearbook_GivesItsDays_AndNoneThatDoNotExist(char delimiter)
    {
        string RowOf(int day) =>
            string.Join(
                delimiter,
                Enumerable
                    .Range(1, 12)
                    .Select(month => day > DateTime.DaysInMonth(2023, month) ? "" : $"{month}.{day:00}")
                    .Prepend($"{day}")
            );

        var heading = "Day Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".Replace(' ', delimiter);
        var text =
            $"Daily flow (m3/s) in 2023\n{heading}\n{string.Join('\n', Enumerable.Range(1, 31).Select(RowOf))}\n";

        var readings = Read(text).Series.Single().Readings;

        Assert.Equal(365, readings.Count);
        Assert.All(readings, reading =>
            Assert.Equal(reading.Start.Month + reading.Start.Day / 100.0, reading.Value, tolerance: 1e-9)
        );
    }

    [Fact]
    public void Zrxp_KeepsItsBlocksApart()
    {
        const string Text =
            "#SANR1|*|CNAMEW|*|CUNITcm|*|TZMEZ|*|\n20240501000000 80\n20240501010000 81\n"
            + "#SANR1|*|CNAMEQ|*|CUNITm³/s|*|RINVAL9|*|\n#LAYOUT(timestamp,status,value)|*|\n"
            + "20240501000000 200 2.5\n20240501010000 200 9.0\n";

        AssertValues([2.5, Gap], Read(Text));
    }

    [Fact]
    public void ABreakInACurve_IsNotBridged()
    {
        const string Text =
            "Date (TU),Valeur (en "
            + "l/s),Qualification,Continuité\n2024-05-01T00:30Z,1000,20,0\n2024-05-01T01:00Z,2000,12,0\n"
            + "2024-05-03T00:00Z,4000,20,1\n2024-05-03T00:30Z,5000,20,0\n";

        Assert.Equal(
            [(1.5, Quality.Suspect), (4.5, Quality.Good)],
            Read(Text).Series.Single().Readings.Select(reading => (reading.Value, reading.Quality))
        );
    }

    [Theory]
    [InlineData("STATION,NAME,DATE,PRCP,TMAX,TMIN\nUSC00000001,A,2020-01-01,0.50,59,41\n")]
    [InlineData("STATION,NAME,DATE,PRCP,TAVG,TMAX,TMIN\nUSC00000001,A,2020-01-01,12.7,,15.0,5.0\n")]
    [InlineData("STATION,DATE,PRCP,PRCP_ATTRIBUTES,TMAX,TMIN\nUSC00000001,2020-01-01,  127,\",,7\",  150,   50\n")]
    [InlineData(
        "USC00000001,20200101,TMAX,150,,,7,\nUSC00000001,20200101,TMIN,50,,,7,\n"
            + "USC00000001,20200101,PRCP,127,,,7,0700\n"
    )]
    [InlineData(
        "USC00000001202001TMAX  150  7\nUSC00000001202001TMIN   50  7\nUSC00000001202001PRCP  127  7  900 X7\n"
    )]
    [InlineData(
        "# STN,YYYYMMDD,   TG,   TX,    Q,   RH,  RHX,   PG\n  260,20200101,  100,  150,  300,  127,   40,10100\n"
    )]
    [InlineData("date,P,T (C),RR (mm)\n2020-01-01,1012.5,10,12.7\n2020-01-02,1009.0,10,\n")]
    [InlineData(
        "date,Mean Temp (°C),Total Rain (mm),Total Rain Flag,Total Precip (mm),Total Precip "
            + "Flag\n2020-01-01,10,0,bad,12.7,\n"
    )]
    [InlineData(
        "T2M    Temperature at 2 m (C)\nPTOT1    Precipitation (mm/day)\nYEAR,MO,DY,T2M,PTOT1\n2020,1,1,10,12.7\n"
    )]
    public void EachFormOfAStationsDay_GivesTheSameWeather(string text)
    {
        var series = ReadWeather(text).Series;

        Assert.Equal([12.7, 10], series.Select(one => Math.Round(one.Readings[0].Value, 6)));
        Assert.All(series[0].Readings.Skip(1), reading => Assert.Equal(Gap, reading.Value));
    }

    [Theory]
    [InlineData("Accumulated rain (mm)", new[] { 50, 52, 51.9, 53, 53 }, new[] { 2.0, 0, 1, 0 })]
    [InlineData("Rain (mm)", new[] { 1.0, 1, 2, 2, 3, 3, 5, 5, 9 }, new[] { 0.0, 1, 0, 1, 0, 2, 0, 4 })]
    [InlineData("Rain today (mm)", new[] { 0.0, 2, Gap, 5 }, new[] { 2.0, 3 })]
    [InlineData("Rain (mm)", new[] { 0.2, 0.4, 0.4, 1, 2, 0 }, new[] { 0.2, 0.4, 0.4, 1, 2, 0 })]
    [InlineData("Rain (mm)", new[] { 1.0, 1, 1, 1, 1, 1, 1 }, new[] { 1.0, 1, 1, 1, 1, 1, 1 })]
    public void ARunningTotalOfRain_GivesItsRises_AndAShowerStaysAsItIs(
        string heading,
        double[] values,
        double[] expectedMm
    ) => AssertValues(expectedMm, ReadWeather(Series(heading, values, stepHours: 1)));

    [Fact]
    public void OfSeveralStationsInNetCdf_TheNearestIsTaken()
    {
        using var folder = new TempFolder();
        NetCdf.Write(
            folder["s.nc"],
            new NetCdfArray("station", "", ["station"], [0, 1]),
            new NetCdfArray("time", "hours since 2024-05-01 00:00", ["time"], [0, 1]),
            new NetCdfArray("lat", "degrees_north", ["station"], [47, 47.3]),
            new NetCdfArray("lon", "degrees_east", ["station"], [9, 9]),
            new NetCdfArray("precipitation", "mm", ["time", "station"], [1, 2, 3, 4])
        );

        IEnumerable<float> At(double lat) =>
            new GridFileReader(Footprint.OfPoint(new(lat, 9)), variable: null, new())
                .Read(folder["s.nc"])
                .Select(field => field.Values[0]);

        Assert.Equal([1, 3], At(47.1));
        Assert.Equal([2, 4], At(47.2));
        Assert.Throws<GridMissesBasinException>(() => At(49));
    }

    [Theory]
    [InlineData(Quantity.Flow, "flow (m3/s)", 1500, "may be in l/s")]
    [InlineData(Quantity.Flow, "flow (m3/s)", 53, "cubic feet")]
    [InlineData(Quantity.Precipitation, "rain (mm)", 45, "tenths")]
    [InlineData(Quantity.Precipitation, "rain (mm)", 0.15, "inches")]
    [InlineData(Quantity.Temperature, "temperature (C)", 50, "Fahrenheit")]
    [InlineData(Quantity.Power, "power (kW)", 300_000, "in W or Wh")]
    [InlineData(Quantity.Power, "power (kW)", 0.3, "in MW or MWh")]
    internal void WhatThePlaceDoesNotAllow_GivesAWarningWithItsCause(
        Quantity quantity,
        string heading,
        double value,
        string cause
    )
    {
        var request = new TableRequest([quantity], new ReadOptions(), AreaKm2: 50) { CapacityKw = 650 };

        IReadOnlyList<string> NotesOf(double each) =>
            GaugeFile
                .Read(
                    "t",
                    Encoding.UTF8.GetBytes(Series(heading, [.. Enumerable.Repeat(each, 400)], stepHours: 24)),
                    request
                )
                .Notes;

        Assert.Contains(cause, Assert.Single(NotesOf(value)));
        Assert.Empty(NotesOf(4));
    }

    [Fact]
    public void AFlowThatNeverFalls_MayBeACounter() =>
        Assert.Contains(
            "counter",
            Assert.Single(
                Read(Series("flow (l/s)", [.. Enumerable.Range(1, 40).Select(day => 9.0 * day)], stepHours: 24)).Notes
            )
        );

    [Fact]
    public void ALostHeading_IsNotBlamedOnDecimalCommas()
    {
        var error = Assert.Throws<InputException>(() =>
            Read("Flow at the mill, checked\n2024-05-01,1.5,2.5,3.5,4.5\n")
        );

        Assert.DoesNotContain("comma", error.Message);
        Assert.Contains("heading", error.Message);
    }

    [Fact]
    public void AnXlsFile_IsRead()
    {
        var path = Path.Combine(AppContext.BaseDirectory, "Reference", "cases", "synthetic-flows.xls");

        var table = GaugeFile.Read(path, File.ReadAllBytes(path), new([Quantity.Flow], new()));

        AssertValues([1.25, 1.3105, Gap, 0.99], table);
        Assert.Equal(DateTimeOffset.Parse("2021-03-14T09:00Z"), table.Series[0].Readings[0].Start);
    }

    [Theory]
    [InlineData("id,head_m,remark\nmill,40,\"old; small\"\nweir,9,\"a\tb\"\n", 65001, "mill")]
    [InlineData(",id,head,remark\n,,(m),\n,mill,40,x\n,weir,9,y\n", 65001, "mill")]
    [InlineData("id;head_m\nВерхняя мельница;40\nНижняя плотина на реке;9\n", 1251, "Верхняя мельница")]
    [InlineData("id;head_m\n上流の水車小屋;40\nかわしもの発電所;9\n", 932, "上流の水車小屋")]
    [InlineData("id;head_m\nMühle Größing;40\nÉcluse à créer;9\n", 1252, "Mühle Größing")]
    [InlineData("Site,Values,Values,Values\nid,head_m,power_kw,cost\nmill,40,1,2\nweir,9,1,2\n", 65001, "mill")]
    public void AListOfSites_IsReadInEveryUsualForm(string text, int codePage, string firstId)
    {
        using var folder = new TempFolder();
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.UTF8;
        File.WriteAllBytes(folder["t.csv"], encoding.GetBytes(text));

        var table = PlainTable.Read(folder["t.csv"]);

        Assert.Equal(firstId, table.Rows[0][0]);
        Assert.Equal([40, 9], table.Rows.Select(row => table.Number(row, table.RequireColumn("head_m"))));
    }

    [Fact]
    public void AListInAnotherUnit_IsNotTakenForOurs()
    {
        using var folder = new TempFolder();

        var table = PlainTable.Read(folder.Write("t.csv", "id,area_km2\n,ha\nmill,4000\n"));

        Assert.Equal(-1, table.FindColumn("area_km2"));
    }

    [Fact]
    [Slow]
    public async Task Run_PrintsARefusalLast_AndFailsForItOnlyIfStrict()
    {
        using var feed = new Feed("{ provider: table, path: rain.csv }", "{ id: g, path: flow.csv }");
        feed.Folder.Write("rain.csv", $"date,rain (mm)\n{TwoDays}");
        feed.Folder.Write("flow.csv", $"Zeitreihe: Tagesmaxima\ndate,value\n{TwoDays}");
        string[] run = ["run", feed.Config, "--until", "2024-05-03T00:00Z"];

        var lenient = (await App.Run(run)).Succeeded();
        var strict = await App.Run([.. run, "--strict"]);
        feed.Folder.Write("flow.csv", $"date,flow (m3/s)\n{TwoDays}");
        var mended = await App.Run([.. run, "--strict"]);

        Assert.Matches("^refused: b0: gauge/g: .*Tagesmaxima", lenient.Errors.TrimEnd().Split('\n')[^1]);
        strict.Refused("Tagesmaxima");
        Assert.DoesNotContain("refused", mended.Succeeded().Errors);
    }

    private static string Series(string heading, double[] values, int stepHours) =>
        $"time,{heading}\n"
        + string.Concat(values.Select((value, i) => $"{Service.At("2024-05-01T00:00Z") + i * stepHours},{value}\n"));

    private static TimeSeriesTable Read(string text, ReadOptions? options = null) =>
        GaugeFile.Read("t", Encoding.UTF8.GetBytes(text), new([Quantity.Flow], options ?? new ReadOptions()));

    private static TimeSeriesTable ReadWeather(string text) =>
        TimeSeriesTable.Read("t", Encoding.UTF8.GetBytes(text), new(WeatherField.Variables, new ReadOptions()));

    private static void AssertValues(double[] expected, TimeSeriesTable table) =>
        Assert.Equal(expected, table.Series.Single().Readings.Select(reading => Math.Round(reading.Value, 6)));
}
