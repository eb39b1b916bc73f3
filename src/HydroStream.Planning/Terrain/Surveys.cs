using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Tables;
using HydroStream.Forecasting.Basins;
using HydroStream.Siting.Rivers;

namespace HydroStream.Planning.Terrain;

/// <summary>Holds a DEM against better knowledge of the ground.</summary>
internal static class Surveys
{
    /// <summary>Both DEMs are resampled to one grid and cut to the land that they share, so that their streams have the same chances.</summary>
    public static (StreamMatch Match, RiverNetwork Tested, RiverNetwork Reference, TerrainFile Grid) Compare(
        TerrainFile tested,
        TerrainFile reference,
        double cellM,
        double streamKm2
    )
    {
        var (size, own) = (reference.Grid.Size(reference.Grid.Height / 2), reference.Layout);
        var (across, down) = (cellM / size.WidthM, cellM / size.HeightM);
        var layout = own with
        {
            Width = Math.Max((int)(own.Width / across + 1e-6), 1),
            Height = Math.Max((int)(own.Height / down + 1e-6), 1),
            DX = own.DX * across,
            DY = own.DY * down,
        };
        Feeds.InputLimits.Check(
            reference.Path,
            "the number of cells",
            (long)layout.Width * layout.Height,
            Feeds.InputLimits.GridCells,
            "Crop it, or raise --cell-m."
        );
        var grid = layout.ToCellGrid();
        var (ours, theirs) = (tested.ResampleOnto(layout, grid), reference.ResampleOnto(layout, grid));
        foreach (
            var cell in Enumerable
                .Range(0, grid.Length)
                .Where(cell => float.IsNaN(ours.Values[cell] + theirs.Values[cell]))
        )
        {
            ours.Values[cell] = theirs.Values[cell] = float.NaN;
        }
        RiverNetwork Rivers(TerrainFile dem)
        {
            var drainage = Landscape.Of(dem, new(), _ => { }).Drainage;
            return RiverNetwork.Extract(drainage, dem.Values, cell => drainage.AreaKm2[cell] >= streamKm2);
        }
        var (found, known) = (Rivers(ours), Rivers(theirs));
        return known.Count > 0
            ? (StreamMatch.Compare(grid, found, known), found, known, theirs)
            : throw new InputException(
                $"{tested.Path} and {reference.Path} share no land with a stream of {streamKm2} km². Check their coordinate systems, or lower --stream-km2."
            );
    }

    /// <summary>Each surveyed head beside the DEM's, which the table gives or which is read at its intake and powerhouse.</summary>
    public static List<(double DemM, double SurveyedM)> Heads(string path, TerrainFile dem)
    {
        var table = PlainTable.Read(path).RejectSummaryRows();
        var (surveyed, given) = (table.RequireColumn("surveyed_head_m", "gps_head_m"), table.FindColumn("dem_head_m"));
        double HeightM(Row row, string prefix) =>
            Place(table, row, prefix, dem) is var (x, y)
            && dem.InterpolateAt(x, y) is var heightM
            && !float.IsNaN(heightM)
                ? heightM
                : throw table.Error(row, $"this site lies outside the data of {dem.Path}.");
        return table.Rows.ConvertAll(row =>
            (
                given >= 0 ? table.RequiredNumber(row, given) : HeightM(row, "intake_") - HeightM(row, ""),
                table.RequiredNumber(row, surveyed)
            )
        );
    }

    /// <summary>A row's position in the terrain's coordinates, from its lat and lon or its x and y.</summary>
    public static MapPoint Place(PlainTable table, Row row, string prefix, TerrainFile terrain) =>
        table.FindColumn($"{prefix}lat", $"{prefix}latitude") is >= 0 and var lat && terrain.Layout.Crs is { } crs
            ? crs.FromLatLon([
                new(
                    table.RequiredNumber(row, lat),
                    table.RequiredNumber(row, table.RequireColumn($"{prefix}lon", $"{prefix}longitude"))
                ),
            ])[0]
                is var at
            && double.IsFinite(at.X + at.Y)
                ? at
                : throw table.Error(row, "this latitude and longitude cannot be placed on the terrain.")
            : (
                table.RequiredNumber(row, table.RequireColumn($"{prefix}x", $"{prefix}easting_m")),
                table.RequiredNumber(row, table.RequireColumn($"{prefix}y", $"{prefix}northing_m"))
            );
}
