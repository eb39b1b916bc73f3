using HydroStream.Feeds.Gdal;
using HydroStream.Hydrology.Skill;
using HydroStream.Hydrology.Terrain;
using HydroStream.Planning.Html;
using HydroStream.Siting.Rivers;

namespace HydroStream.Planning.Terrain;

/// <summary>The sections of a report on the accuracy of a DEM.</summary>
internal static class TerrainReport
{
    private const int MinSitesToScore = 3;

    public static void AddStreams(
        HtmlReport report,
        TerrainFile tested,
        TerrainFile reference,
        double cellM,
        double streamKm2
    )
    {
        var comparison = StreamComparison.Of(tested, reference, cellM, streamKm2);
        var match = comparison.Match;
        var grid = comparison.Grid;
        var map = Plot.CreateMap("Streams", "km east", "km north", grid.Width, grid.Height)
            .Add("reference", Mark.Line, RiverLines(comparison.Reference, grid, cellM), size: 2)
            .Add("this DEM", Mark.Line, RiverLines(comparison.Tested, grid, cellM), size: 0.8);
        report
            .Heading($"Streams against {Path.GetFileName(reference.Path)}")
            .Text(
                $"On cells of {cellM} m, the reference has {match.Reference:#,0} stream cells "
                    + $"and this DEM {match.Extracted:#,0}."
            )
            .Text(
                $"Exact matching {match.ExactPct:0.0} %. Within one cell: matching {match.MatchingPct:0.0} %, "
                    + $"omission {match.OmissionPct:0.0} %, commission {match.CommissionPct:0.0} %."
            )
            .Text(
                match.Coincident > 0
                    ? $"Where the streams coincide, the RMSE of elevation is {match.RmseM:0.00} m."
                    : "No cell coincides, so elevations cannot be compared."
            )
            .Plot(map);
    }

    public static void AddHeads(HtmlReport report, List<SurveyedHead> heads)
    {
        var moments = SkillMoments.Of(heads.Select(head => new ValuePair(head.DemM, head.SurveyedM)));
        var r2 = moments.Correlation * moments.Correlation;
        var biasM = heads.Average(head => head.DemM - head.SurveyedM);
        var direction = biasM >= 0 ? "high" : "low";
        var maxHeadM = heads.Max(head => head.SurveyedM);
        var plot = new Plot("Heads", "Surveyed, m", "From the DEM, m")
            .Add("site", Mark.Dots, heads.Select(head => new PlotPoint(head.SurveyedM, head.DemM)))
            .Add("equal", Mark.Dashes, [new PlotPoint(0, 0), new PlotPoint(maxHeadM, maxHeadM)]);
        report
            .Heading("Surveyed heads")
            .Text(
                $"Over {heads.Count} sites, R² is {r2:0.0000} and NSE {moments.Nse:0.0000}. "
                    + $"The DEM's heads are {Math.Abs(biasM):0.00} m too {direction} on average."
            )
            .Notes(heads.Count < MinSitesToScore ? "So few sites give no meaningful score." : null)
            .Plot(plot);
    }

    private static IEnumerable<PlotPoint> RiverLines(RiverNetwork rivers, CellGrid grid, double cellM)
    {
        foreach (var reach in rivers.Reaches())
        {
            foreach (var node in reach)
            {
                var cell = rivers.Nodes[node].Cell;
                var eastKm = grid.Column(cell) * cellM / UnitFactors.MetresPerKm;
                var northKm = (grid.Height - grid.Row(cell)) * cellM / UnitFactors.MetresPerKm;
                yield return new PlotPoint(eastKm, northKm);
            }
            yield return PlotPoint.Gap;
        }
    }
}
