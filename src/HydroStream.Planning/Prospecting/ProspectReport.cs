using HydroStream.Configuration;
using HydroStream.Forecasting.Tables;
using HydroStream.Hydrology.Duration;
using HydroStream.Planning.Html;
using HydroStream.Siting.Rivers;
using HydroStream.Siting.Schemes;
using static HydroStream.Planning.Html.Plot;

namespace HydroStream.Planning.Prospecting;

internal static class ProspectReport
{
    private const int Labelled = 12,
        Drawn = 5;

    public static HtmlReport Of(Prospect search)
    {
        var report = new HtmlReport("Sites for run-of-river hydropower")
            .Text(Verdict(search))
            .Text($"Flow is from {search.Flow.Description}.")
            .Notes([
                .. search.Flow.Warnings,
                .. search.Warnings,
                search.Settings.Grid.Count == 0
                    ? $"No `grid` was given, so every scheme pays for {search.Settings.GridKm} km of line."
                    : null,
                "This is a first screening, with Schaan's costs in the euros of 2010. Survey the head and measure the flow before spending money.",
            ]);
        report.Plot(Map(search));
        if (search.Chosen.Count > 0)
        {
            report
                .Heading("The schemes, cheapest first")
                .Table(
                    ProspectTables
                        .Sites(search)
                        .Only(
                            "id head_m length_m design_flow_m3s power_kw energy_mwh cost_eur_kw levelised_eur_mwh power_q90_kw turbine size_class knickpoint flags"
                        )
                );
        }
        report
            .Heading("What was dropped")
            .Text(
                $"{search.Tried:#,0} pairs of intake and powerhouse were tried. Each is counted under the first reason that holds."
            )
            .Table(
                Table
                    .Of(Enum.GetValues<RejectionReason>().Where(search.Dropped.ContainsKey))
                    .Text("reason", reason => Words(reason, search.Settings))
                    .Number("count", reason => search.Dropped[reason])
            );

        var segments = search.Segments;
        var agreement = Knickpoints.AgreementPct(segments);
        report
            .Heading("Knickpoints")
            .Text(
                $"Of {segments.Count} segments, {segments.Count(s => s.IsAnomaly)} are unusually steep ({segments.Count(s => s.IsOutstanding)} of them outstandingly) and "
                    + $"{segments.Count(s => s.IsSlopeBreak)} are abruptly steeper than the next one up."
                    + (
                        double.IsNaN(agreement)
                            ? ""
                            : $" The two methods' agreement is {agreement:0.0}, where 50 would be full."
                    )
            );
        foreach (var found in search.Chosen.Take(Drawn))
        {
            report.Plot(Profile(search, found)).Plot(Duration(found));
        }
        return report;
    }

    private static string Verdict(Prospect search)
    {
        var (chosen, rules) = (search.Chosen, search.Settings);
        if (chosen.Count > 0)
        {
            var (kw, eur) = (
                chosen.Sum(found => found.Scheme.PowerKw),
                chosen.Sum(found => found.Scheme.EstimateCosts(rules).TotalEur)
            );
            return $"{chosen.Count} scheme{(chosen.Count > 1 ? "s" : "")}, with {Figure(kw)} kW and {Figure(chosen.Sum(found => found.EnergyMwh))} MWh a year in all, at {Figure(eur / kw)} EUR/kW (total cost over total power).";
        }
        var reasons = search
            .Dropped.OrderByDescending(reason => reason.Value)
            .Take(3)
            .Select(reason => $"{100.0 * reason.Value / search.Tried:0.#} % for {Words(reason.Key, rules)}");
        return search.Tried == 0
            ? $"No site was found, because no stream drains {rules.StreamKm2} km² or more."
            : $"No site was found. Of the pairs tried, {string.Join("; ", reasons)}.";
    }

    private static string Words(RejectionReason reason, ProspectSettings rules) =>
        reason switch
        {
            RejectionReason.TooLittleFlow => $"too little flow ({rules.LeastFlowM3s} m³/s or less)",
            RejectionReason.TooLittleHead => $"too little head (under {rules.LeastHeadM} m, or all lost on the way)",
            RejectionReason.TooLittlePower => $"too little power (under {rules.LeastPowerKw} kW)",
            RejectionReason.TooMuchPower => $"too much power (over {rules.MostPowerKw} kW)",
            RejectionReason.TooCostly => $"too high a cost (over {rules.MostEurKw} EUR/kW)",
            RejectionReason.OverlapsACheaperScheme => "overlapping a cheaper scheme",
            RejectionReason.TooNearACheaperScheme => $"being within {rules.SpacingM} m of a cheaper scheme",
            _ => reason.Snake().Replace('_', ' '),
        };

    private static Plot Map(Prospect search)
    {
        (double X, double Y) Km(int node) => (search.Places[node].X / 1000, search.Places[node].Y / 1000);
        IEnumerable<(double, double)> Lines(IEnumerable<IEnumerable<int>> lines) =>
            lines.SelectMany(nodes => nodes.Select(Km).Append((double.NaN, double.NaN)));
        var spanM =
            search.Places.Length == 0
                ? (1, 1)
                : (
                    search.Places.Max(p => p.X) - search.Places.Min(p => p.X) + 1,
                    search.Places.Max(p => p.Y) - search.Places.Min(p => p.Y)
                );
        var map = new Plot("Map", "km east of the middle", "km north")
        {
            Width = 970,
            Height = Math.Clamp(900 * spanM.Item2 / spanM.Item1, 200, 900) + 90,
            EqualAxes = true,
        };
        foreach (
            var size in search
                .Rivers.Reaches()
                .GroupBy(reach => Math.Clamp((int)Math.Log10(search.Rivers.Nodes[reach[0]].AreaKm2), 0, 3))
        )
        {
            map.Add(
                "river",
                Mark.Line,
                Lines(size.Select(reach => reach.Where((_, i) => i % 3 == 0 || i == reach.Count - 1))),
                0.6 + 0.7 * size.Key
            );
        }
        map.Add("scheme", Mark.Line, Lines(search.Chosen.Select(found => found.Stretch)), 4.5)
            .Add("powerhouse", Mark.Dots, search.Chosen.Select(found => Km(found.Scheme.Powerhouse)), 2.6)
            .Add(
                "knickpoint by both methods, outstanding",
                Mark.Dots,
                search
                    .Segments.Where(s => s is { IsOutstanding: true, IsSlopeBreak: true })
                    .Select(s => Km(s.Nodes[s.Nodes.Count / 2])),
                1.6
            );
        if (
            Enumerable.Range(0, search.Rivers.Count).Where(node => search.Facts[node].Exclusion is not null).ToList()
            is [_, ..] barred
        )
        {
            map.Add("barred", Mark.Dots, barred.Select(Km), 0.9);
        }
        search
            .Chosen.Take(Labelled)
            .ToList()
            .ForEach(found => map.Label($"{found.Rank}", Km(found.Scheme.Powerhouse).X, Km(found.Scheme.Powerhouse).Y));
        return map;
    }

    private static Plot Profile(Prospect search, Found found)
    {
        const double BeyondM = 2000;
        var (rivers, scheme) = (search.Rivers, found.Scheme);
        var above = rivers
            .Streams()
            .First(stream => stream.Contains(scheme.Intake))
            .SkipWhile(node => node != scheme.Intake)
            .Take((int)(BeyondM / rivers.Nodes[scheme.Intake].StepM))
            .Last();
        var startM = rivers.PathDownstream(above).First(step => step.Node == scheme.Intake).DistanceM;
        var way = rivers
            .PathDownstream(above)
            .TakeWhile(step => step.DistanceM <= startM + scheme.LengthM + BeyondM)
            .ToList();
        (double, double) Point(PathNode step) => ((step.DistanceM - startM) / 1000, rivers.Nodes[step.Node].ElevationM);
        return new Plot($"{found.Id}: {Figure(scheme.HeadM)} m of head", "km below the intake", "Height, m")
            .Add("river in the DEM", Mark.Line, way.Select(Point))
            .Add("scheme", Mark.Line, way.Where(step => found.Stretch.Contains(step.Node)).Select(Point), 3.5);
    }

    private static Plot Duration(Found found) =>
        new Plot(
            $"{found.Id}: {Figure(found.Scheme.PowerKw)} kW, {Figure(found.EnergyMwh)} MWh a year",
            "Exceeded, % of the time",
            "Flow, m³/s"
        )
        {
            LogY = true,
        }
            .Add("river", Mark.Line, FlowCurve.Percents[..^1].Select(pct => (pct, found.Flow.At(pct))))
            .Add(
                "full load",
                Mark.Dashes,
                [
                    (0, found.Scheme.DesignM3s + found.Scheme.ResidualM3s),
                    (100, found.Scheme.DesignM3s + found.Scheme.ResidualM3s),
                ]
            )
            .Add("residual", Mark.Dashes, [(0, found.Scheme.ResidualM3s), (100, found.Scheme.ResidualM3s)]);
}
