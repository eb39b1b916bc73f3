using HydroStream.Feeds.Gdal;
using HydroStream.Hydrology.Skill;
using HydroStream.Planning.Html;
using HydroStream.Siting.Rivers;

namespace HydroStream.Planning.Terrain;

/// <summary>How good a DEM is.</summary>
internal static class TerrainReport
{
    public static void Streams(
        this HtmlReport report,
        TerrainFile tested,
        TerrainFile reference,
        double cellM,
        double streamKm2
    )
    {
        var (match, found, known, grid) = Surveys.Compare(tested, reference, cellM, streamKm2);
        IEnumerable<(double, double)> Lines(RiverNetwork rivers) =>
            rivers
                .Reaches()
                .SelectMany(reach =>
                    reach
                        .Select(node => rivers.Nodes[node].Cell)
                        .Select(cell =>
                            (
                                grid.Grid.Column(cell) * cellM / 1000,
                                (grid.Grid.Height - grid.Grid.Row(cell)) * cellM / 1000
                            )
                        )
                        .Append((double.NaN, 0))
                );
        report
            .Heading($"Streams against {Path.GetFileName(reference.Path)}")
            .Text(
                $"On cells of {cellM} m, the reference has {match.Reference:#,0} stream cells and this DEM {match.Extracted:#,0}."
            )
            .Text(
                $"Exact matching {match.ExactPct:0.0} %. Within one cell: matching {match.MatchingPct:0.0} %, omission {match.OmissionPct:0.0} %, commission {match.CommissionPct:0.0} %."
            )
            .Text(
                match.Coincident > 0
                    ? $"Where the streams coincide, the RMSE of elevation is {match.RmseM:0.00} m."
                    : "No cell coincides, so elevations cannot be compared."
            )
            .Plot(
                new Plot("Streams", "km east", "km north")
                {
                    Width = 970,
                    Height = Math.Clamp(900.0 * grid.Grid.Height / grid.Grid.Width, 200, 900) + 90,
                    EqualAxes = true,
                }
                    .Add("reference", Mark.Line, Lines(known), 2)
                    .Add("this DEM", Mark.Line, Lines(found), 0.8)
            );
    }

    public static void Heads(this HtmlReport report, List<(double DemM, double SurveyedM)> heads)
    {
        var (moments, errorM, mostM) = (
            SkillMoments.Of(heads.Select(head => new ValuePair(head.DemM, head.SurveyedM))),
            heads.Average(head => head.DemM - head.SurveyedM),
            heads.Max(head => head.SurveyedM)
        );
        report
            .Heading("Surveyed heads")
            .Text(
                $"Over {heads.Count} sites, R² is {moments.Correlation * moments.Correlation:0.0000} and NSE {moments.Nse:0.0000}. "
                    + $"The DEM's heads are {Math.Abs(errorM):0.00} m too {(errorM >= 0 ? "high" : "low")} on average."
            )
            .Notes(heads.Count < 3 ? "So few sites give no meaningful score." : null)
            .Plot(
                new Plot("Heads", "Surveyed, m", "From the DEM, m")
                    .Add("site", Mark.Dots, heads.Select(head => (head.SurveyedM, head.DemM)))
                    .Add("equal", Mark.Dashes, [(0, 0), (mostM, mostM)])
            );
    }
}
