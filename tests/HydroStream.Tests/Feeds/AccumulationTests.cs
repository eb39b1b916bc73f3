using System.IO.Compression;
using CsCheck;
using HydroStream.Feeds;
using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Weather;

namespace HydroStream.Tests.Feeds;

public sealed class AccumulationTests
{
    private static readonly DateTimeOffset Run = DateTimeOffset.Parse("2026-03-01T00:00Z");
    private static readonly Footprint Here = Footprint.OfPoint(new(47, 0.2));

    [Fact]
    public void AnyMixOfTotalsAndBuckets_KeepsTheTotal_AndIsNeverNegative() =>
        Gen.Select(Gen.Int, Gen.Int[0, 2])
            .Seeded("0000000000f6")
            .Sample(
                (seed, convention) =>
                {
                    var random = new Random(seed);
                    var rainMm = Enumerable
                        .Range(0, 48)
                        .Select(_ => Math.Max(random.NextDouble() * 6 - 4, 0))
                        .ToArray();
                    int[] steps = [1, 2, 3, 4, 5, 6, 9, 12, 15, 18, 24, 30, 36, 42, 48];
                    // Packed to a sixteenth of a millimetre, either way, as GFS's are.
                    WeatherField Window(int from, int to) =>
                        new(
                            Quantity.Precipitation,
                            Run.AddHours(from),
                            Run.AddHours(to),
                            [(float)Math.Max(rainMm[from..to].Sum() + (random.NextDouble() - 0.5) / 16, 0)]
                        );
                    WeatherField[] fields =
                    [
                        .. convention == 1 ? [] : steps.Select(step => Window(0, step)),
                        .. convention == 0 ? [] : steps.Select(step => Window((step - 1) / 6 * 6, step)),
                    ];
                    random.Shuffle(fields);

                    var hourly = HourlyWeather.Resample(fields).Values;
                    Assert.All(hourly, mm => Assert.True(mm >= 0));
                    Assert.All(steps, step => Assert.Equal(rainMm[..step].Sum(), hourly[..step].Sum(), 0.3));
                    Assert.True(
                        convention != 0
                            || Math.Abs(fields.Single(field => field.End == Run.AddHours(48)).Values[0] - hourly.Sum())
                                < 1e-4
                    );
                }
            );

    [Fact]
    public void Grib_MessageOfSeveralFields_GivesEach_ButNoOtherTemperature()
    {
        var air = SyntheticGrib.Air(Run, 3, 7);
        var fields = GribReader.Read(
            "x",
            SyntheticGrib.Message(
                air with
                {
                    Level = (1, 0),
                },
                SyntheticGrib.Rain(Run, 0, 0.25, 4) with
                {
                    Member = 5,
                },
                air,
                air with
                {
                    Level = (100, 10_000),
                }
            ),
            Here
        );
        Assert.Equal(
            ["Precipitation 00:00 00:15 5 4.0", "Temperature 03:00 03:00 0 7.0"],
            fields.Select(f => $"{f.Variable} {f.Start:HH:mm} {f.End:HH:mm} {f.Member} {f.Values[0]:0.0}")
        );
    }

    [Fact]
    public void Grib_CutAnywhereInsideAMessage_IsRefused()
    {
        byte[] first = SyntheticGrib.Air(Run, 0, 7).Bytes(),
            both = [.. first, .. SyntheticGrib.Rain(Run, 0, 1, 4).Bytes()];
        Assert.All(Enumerable.Range(first.Length + 4, both.Length - first.Length - 4), length =>
            Assert.Contains(
                "cut short",
                Assert.Throws<InputException>(() => GribReader.Read("x", both.AsMemory(0, length), Here)).Message
            )
        );
    }

    [Theory]
    [InlineData(0.1, new[] { 1f, 0, 2, 4 })]
    [InlineData(0.25, new[] { 1f, 3, 4 })]
    public void Era5_EndsAtItsStamp_AndLandSumsEachDay(double spacingDeg, float[] lastHoursMm)
    {
        // Stamps 21:00 to 01:00; the zipped form is what the Climate Data Store sends.
        using var folder = new TempFolder();
        double[] totalsMm = [0, 1, 1, 3, 4];
        NetCdf.Write(
            folder["in/accum.nc"],
            new("valid_time", "hours since 2026-03-01", ["valid_time"], [21, 22, 23, 24, 25]),
            new("latitude", "degrees_north", ["latitude"], [47]),
            new("longitude", "degrees_east", ["longitude"], [0.2, 0.2 + spacingDeg]),
            new(
                "tp",
                "m",
                ["valid_time", "latitude", "longitude"],
                [.. totalsMm.SelectMany(mm => new[] { mm / 1000, 0 })]
            )
        );
        ZipFile.CreateFromDirectory(folder["in"], folder["download.nc"]);
        var hourly = HourlyWeather.Resample(new GridFileReader(Here, null, new()).Read(folder["download.nc"]));

        Assert.Equal(Hour.Containing(Run) + 25, hourly.Range.End);
        Assert.Equal(lastHoursMm, hourly.Values[^lastHoursMm.Length..], (a, b) => Math.Abs(a - b) < 1e-5);
    }
}
