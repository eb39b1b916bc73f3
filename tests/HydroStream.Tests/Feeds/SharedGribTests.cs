using HydroStream.Feeds.Weather;

namespace HydroStream.Tests.Feeds;

public sealed class SharedGribTests
{
    [Fact]
    public void BasinsThatShareAFile_DecodeItOnce_AndGetWhatEachWouldAlone()
    {
        using var folder = new TempFolder();
        var path = folder["rain.grib2"];
        File.WriteAllBytes(path, SyntheticGrib.Rain(DateTimeOffset.UnixEpoch, 0, 6, 2).Bytes());
        var point = Footprint.OfPoint(new GeoPoint(47, -1));
        var twoUnits = new Footprint([new(0, new GeoPoint(47, -1), 1), new(1, new GeoPoint(47.1, -1), 1)], crs: null);
        var elsewhere = Footprint.OfPoint(new GeoPoint(-40, 170));
        Footprint[] basins = [point, twoUnits, elsewhere];
        var shared = new SharedGribFields();
        var decodings = 0;

        float[] Read(Footprint basin) =>
            Assert
                .Single(shared.Read(path, basin, [.. basins.Except([basin])], others =>
                    {
                        decodings++;
                        return GribReader.ReadForAll(path, File.ReadAllBytes(path), basin, others, findCells: null);
                    }))
                .Values;

        Assert.Equal([2], Read(point));
        Assert.Equal([2, 2], Read(twoUnits));
        Assert.Equal(1, decodings);
        Assert.Throws<GridMissesBasinException>(() => Read(elsewhere));

        // What waits for a basin is not used once the file has changed.
        File.SetLastWriteTimeUtc(path, DateTime.UnixEpoch);
        Read(point);
        File.WriteAllBytes(path, SyntheticGrib.Rain(DateTimeOffset.UnixEpoch, 0, 6, 5).Bytes());
        Assert.Equal([5, 5], Read(twoUnits));
    }
}
