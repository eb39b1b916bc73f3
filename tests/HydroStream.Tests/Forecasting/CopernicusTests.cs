using HydroStream.Configuration;
using HydroStream.Feeds.Dem;
using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Http;
using HydroStream.FirstUse;
using HydroStream.Forecasting.Basins;

namespace HydroStream.Tests.Forecasting;

[Slow]
public sealed class CopernicusTests : IDisposable
{
    private const string WestTile = "Copernicus_DSM_COG_10_N47_00_E009_00_DEM";
    private const string EastTile = "Copernicus_DSM_COG_10_N47_00_E010_00_DEM";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(47.3, 9.4, "N47_00_E009")]
    [InlineData(-13.5, -171.5, "S14_00_W172")]
    [InlineData(-0.2, -0.2, "S01_00_W001")]
    [InlineData(0.2, 180.5, "N00_00_W180")]
    [InlineData(5, 359.5, "N05_00_W001")]
    public void ATile_IsNamedAfterItsSouthWestCorner(double lat, double lon, string corner) =>
        Assert.Equal($"Copernicus_DSM_COG_10_{corner}_00_DEM", DemTile.At(new GeoPoint(lat, lon)).Name30M);

    [Theory]
    [InlineData(50.01, 9.9)]
    [InlineData(-16.5, 179.9)]
    [InlineData(-0.01, -0.1)]
    public async Task ACatchment_IsWidenedAcrossTiles_UntilItIsWhole(double lat, double lon)
    {
        var dem = new DemServer(lat, lon);
        await using var mirror = new FakeProvider(dem.Answer);

        var found = Find(dem.Intake.Moved(eastKm: 0, northKm: 0.2), mirror.Url);

        Assert.Equal(DemServer.AreaKm2, found.AreaKm2, tolerance: 6);
        Assert.Equal(200, found.MovedM, tolerance: 20);
        Assert.Equal(300, found.HeightsM[0], tolerance: 3);
        Assert.Equal(800, found.HeightsM[^1], tolerance: 20);
        Assert.Empty(found.Warnings());
    }

    [Fact]
    public async Task LandThatIsWithheldAt30M_IsTakenAt90M_AndCredited()
    {
        var dem = new DemServer(47.5, 9.9) { Has = name => name == WestTile || name.Contains("COG_30") };
        await using var mirror = new FakeProvider(dem.Answer);

        Assert.Equal(DemServer.AreaKm2, Find(dem.Intake, mirror.Url).AreaKm2, tolerance: 6);
        Assert.Contains("produced using Copernicus WorldDEM-90 © DLR", CopernicusTiles.Notices(_folder.Path)[1]);
    }

    [Fact]
    public async Task KeptTiles_AndKnownSea_AreNotAskedForAgain()
    {
        var dem = new DemServer(47.5, 9.05) { Has = name => name == WestTile, TileList = $"{WestTile}\r\n" };
        await using var mirror = new FakeProvider(dem.Answer);
        var areaKm2 = Find(dem.Intake, mirror.Url).AreaKm2;
        Assert.Contains(mirror.Requests, asked => asked.Path.Contains("E008"));
        mirror.Requests.Clear();

        Assert.Equal(areaKm2, Find(dem.Intake, mirror.Url).AreaKm2);
        Assert.Empty(mirror.Requests);
    }

    [Fact]
    public async Task AMissingTile_IsNotTakenForSea()
    {
        var unlisted = new DemServer(47.5, 9.9) { Has = name => name == WestTile };
        await using var mirror = new FakeProvider(unlisted.Answer);
        Assert.Contains(EastTile, Assert.Throws<InputException>(() => Find(unlisted.Intake, mirror.Url)).Message);

        var listed = new DemServer(47.5, 9.9) { Has = name => name == WestTile, TileList = $"{WestTile}\n{EastTile}" };
        await using var listing = new FakeProvider(listed.Answer);
        Assert.Contains("lists", Assert.Throws<ProviderException>(() => Find(listed.Intake, listing.Url)).Message);
    }

    [Fact]
    public async Task ATileThatIsCutShort_IsFetchedAgain()
    {
        var dem = new DemServer(47.5, 9.4);
        await using var mirror = new FakeProvider(dem.Answer);
        mirror.Faults = _ => mirror.Requests.Count == 1 ? Fault.TruncatedBody : Fault.None;

        Assert.Equal(DemServer.AreaKm2, Find(dem.Intake, mirror.Url).AreaKm2, tolerance: 6);
        Assert.Empty(Directory.GetFiles(_folder.Path, "*.part"));
    }

    [Fact]
    public async Task ACatchmentThatCannotBeWhole_IsSaidToBeSo()
    {
        var dem = new DemServer(47.5, 9.4) { DataEndKm = 15 };
        await using var mirror = new FakeProvider(dem.Answer);
        Assert.Contains("no data", Assert.Single(Find(dem.Intake, mirror.Url).Warnings()));

        var cramped = new CopernicusTerrain(new(), [Site(dem.Intake)], Tiles(mirror.Url)) { MaxCells = 1500 };
        Assert.Contains("too large", Assert.Throws<InputException>(() => cramped.Load(_ => { })).Message);
    }

    [Fact]
    public void BesideAConfluence_TheRiverIsTaken_UnlessThePointIsOnTheSideStream()
    {
        // A river flows west through the mouth of a side valley, which joins it from the north.
        var mouth = new GeoPoint(0.5, 0.5);
        const int Size = 600;
        const double CellDeg = 1.0 / 3600;
        var layout = new RasterLayout(
            Size,
            Size,
            0.5 - 300.5 * CellDeg,
            CellDeg,
            0.5 + 300.5 * CellDeg,
            -CellDeg,
            Crs.Wgs84
        );
        var heightsM = new float[Size * Size];
        for (var cell = 0; cell < heightsM.Length; cell++)
        {
            var centre = layout.CellCentre(cell % Size, cell / Size);
            var km = new GeoPoint(centre.Y, centre.X).OffsetFrom(mouth);
            var valleyM = 10 * (7 - Math.Abs(km.East - 7)) + 100 * (4 - Math.Abs(Math.Abs(km.North) - 4));
            var gullyM = km.North > 0 ? 400 * Math.Max(0.25 - Math.Abs(km.East), 0) * Math.Min(km.North, 1) : 0;
            heightsM[cell] = (float)(1000 + valleyM - 0.9 * gullyM);
        }
        Raster.Write<float>(_folder[$"{DemTile.At(mouth).Name30M}.tif"], layout, heightsM, Size, noData: -32767);
        const string Unused = "http://127.0.0.1:1";

        var onSideStream = Find(mouth.Moved(eastKm: 0, northKm: 0.25), Unused);
        Assert.InRange(onSideStream.AreaKm2, 0.5, 3);
        Assert.Contains(onSideStream.Warnings(), warning => warning.Contains("a larger river"));

        // The valley is 8 km wide and 7 km long.
        Assert.Equal(56, Find(mouth.Moved(eastKm: 0.1, northKm: 0.2), Unused).AreaKm2, tolerance: 4);
    }

    [Fact]
    public async Task AClosedHollow_IsPointedOut()
    {
        var dem = new DemServer(47.5, 9.4) { HasHollow = true };
        await using var mirror = new FakeProvider(dem.Answer);
        Assert.Contains("sinks: [{ lat: 47.5,", Assert.Single(Find(dem.Intake, mirror.Url).Warnings()));
    }

    private static SiteSettings Site(GeoPoint point) =>
        new()
        {
            Id = "plant",
            HeadM = 30,
            Lat = point.Lat,
            Lon = point.Lon,
        };

    private CopernicusTiles Tiles(string url) => new(_folder.Path, new Uri(url), _ => { });

    private FoundCatchment Find(GeoPoint point, string url) => FoundCatchment.Find(Site(point), Tiles(url));
}
