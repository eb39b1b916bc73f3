using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Tables;

namespace HydroStream.Planning.Terrain;

/// <summary>A site's head according to a DEM and according to a survey on the ground.</summary>
internal readonly record struct SurveyedHead(double DemM, double SurveyedM)
{
    /// <summary>Unless the table gives the DEM's heads, they are read at each intake and powerhouse.</summary>
    public static List<SurveyedHead> ReadAll(string path, TerrainFile dem)
    {
        var table = PlainTable.Read(path).RejectSummaryRows();
        var surveyedColumn = table.RequireColumn("surveyed_head_m", "gps_head_m");
        var demColumn = table.FindColumn("dem_head_m");
        return table.Rows.ConvertAll(row =>
        {
            var demM =
                demColumn >= 0
                    ? table.RequiredNumber(row, demColumn)
                    : ElevationM(table, row, dem, columnPrefix: "intake_")
                        - ElevationM(table, row, dem, columnPrefix: "");
            return new SurveyedHead(demM, table.RequiredNumber(row, surveyedColumn));
        });
    }

    private static double ElevationM(PlainTable table, Row row, TerrainFile dem, string columnPrefix)
    {
        var position = TablePositions.Read(table, row, dem, columnPrefix);
        var elevationM = dem.InterpolateAt(position.X, position.Y);
        if (float.IsNaN(elevationM))
        {
            throw table.Error(row, $"this site lies outside the data of {dem.Path}.");
        }
        return elevationM;
    }
}
