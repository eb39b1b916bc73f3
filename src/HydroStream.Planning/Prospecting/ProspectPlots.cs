using HydroStream.Planning.Html;
using HydroStream.Siting.Rivers;
using static HydroStream.Planning.Html.Plot;

namespace HydroStream.Planning.Prospecting;

/// <summary>The map and the charts in the report of the `prospect` command.</summary>
internal static class ProspectPlots
{
    private const int MaxSchemesLabelled = 12;

    /// <summary>How much river a profile shows above the intake and below the powerhouse.</summary>
    private const double ProfileMarginM = 2000;

    public static Plot Map(ProspectStudy study)
    {
        PlotPoint Locate(int node) => PositionKm(study, node);

        var map = CreateEmptyMap(study);
        AddRivers(map, study);
        map.Add("scheme", Mark.Line, Lines(study, study.Chosen.Select(site => site.Stretch)), size: 4.5);
        map.Add("powerhouse", Mark.Dots, study.Chosen.Select(site => Locate(site.Scheme.Powerhouse)), size: 2.6);

        var knickpoints = study
            .Segments.Where(segment => segment.IsOutstanding && segment.IsSlopeBreak)
            .Select(segment => segment.Nodes[segment.Nodes.Count / 2]);
        map.Add("knickpoint by both methods, outstanding", Mark.Dots, knickpoints.Select(Locate));

        var excludedNodes = Enumerable
            .Range(0, study.Rivers.Count)
            .Where(node => study.Conditions[node].Exclusion is not null)
            .ToList();
        if (excludedNodes.Count > 0)
        {
            map.Add("barred", Mark.Dots, excludedNodes.Select(Locate), size: 0.9);
        }
        foreach (var site in study.Chosen.Take(MaxSchemesLabelled))
        {
            map.AddLabel($"{site.Rank}", Locate(site.Scheme.Powerhouse));
        }
        return map;
    }

    public static Plot LongProfile(RiverNetwork rivers, ChosenScheme site)
    {
        var scheme = site.Scheme;
        var stream = rivers.Streams().First(nodes => nodes.Contains(scheme.Intake));
        var marginNodes = Math.Max((int)(ProfileMarginM / rivers.Nodes[scheme.Intake].StepM), 1);
        var topNode = stream.SkipWhile(node => node != scheme.Intake).Take(marginNodes).Last();
        var intakeM = rivers.PathDownstream(topNode).First(step => step.Node == scheme.Intake).DistanceM;
        var endM = intakeM + scheme.LengthM + ProfileMarginM;
        var path = rivers.PathDownstream(topNode).TakeWhile(step => step.DistanceM <= endM).ToList();
        var bypassed = path.Where(step => site.Stretch.Contains(step.Node));
        PlotPoint ToPoint(PathNode step) =>
            new((step.DistanceM - intakeM) / UnitFactors.MetresPerKm, rivers.Nodes[step.Node].ElevationM);

        return new Plot($"{site.Id}: {Figure(scheme.HeadM)} m of head", "km below the intake", "Height, m")
            .Add("river in the DEM", Mark.Line, path.Select(ToPoint))
            .Add("scheme", Mark.Line, bypassed.Select(ToPoint), size: 3.5);
    }

    public static Plot DurationCurve(ChosenScheme site)
    {
        static PlotPoint[] HorizontalLine(double flowM3s) => [new(X: 0, flowM3s), new(X: 100, flowM3s)];

        var scheme = site.Scheme;
        var title = $"{site.Id}: {Figure(scheme.PowerKw)} kW, {Figure(site.EnergyMwh)} MWh a year";
        return new Plot(title, DurationPlot.ExceedanceLabel, "Flow, m³/s") { LogY = true }
            .Add("river", Mark.Line, DurationPlot.Points(site.Flow.At).SkipLast(1))
            .Add("full load", Mark.Dashes, HorizontalLine(scheme.DesignM3s + scheme.ResidualM3s))
            .Add("residual", Mark.Dashes, HorizontalLine(scheme.ResidualM3s));
    }

    private static Plot CreateEmptyMap(ProspectStudy study)
    {
        var points = study.LocalPositions;

        // The added metre keeps the width of a river that runs due north above zero.
        var widthM = points.Length == 0 ? 1 : points.Max(point => point.X) - points.Min(point => point.X) + 1;
        var heightM = points.Length == 0 ? 1 : points.Max(point => point.Y) - points.Min(point => point.Y);
        return CreateMap("Map", "km east of the middle", "km north", widthM, heightM);
    }

    /// <summary>A river's line widens with each tenfold of its area. Only every third node is drawn.</summary>
    private static void AddRivers(Plot map, ProspectStudy study)
    {
        int SizeClass(List<int> reach) =>
            Math.Clamp((int)Math.Log10(study.Rivers.Nodes[reach[0]].AreaKm2), min: 0, max: 3);
        static IEnumerable<int> Simplify(List<int> reach) => reach.Where((_, i) => i % 3 == 0 || i == reach.Count - 1);

        foreach (var reaches in study.Rivers.Reaches().GroupBy(SizeClass))
        {
            map.Add("river", Mark.Line, Lines(study, reaches.Select(Simplify)), size: 0.6 + 0.7 * reaches.Key);
        }
    }

    private static IEnumerable<PlotPoint> Lines(ProspectStudy study, IEnumerable<IEnumerable<int>> lines) =>
        lines.SelectMany(nodes => nodes.Select(node => PositionKm(study, node)).Append(PlotPoint.Gap));

    private static PlotPoint PositionKm(ProspectStudy study, int node) =>
        new(
            study.LocalPositions[node].X / UnitFactors.MetresPerKm,
            study.LocalPositions[node].Y / UnitFactors.MetresPerKm
        );
}
