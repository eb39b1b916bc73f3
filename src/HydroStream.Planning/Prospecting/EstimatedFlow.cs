using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Duration;
using HydroStream.Siting.Regional;
using HydroStream.Siting.Schemes;

namespace HydroStream.Planning.Prospecting;

/// <summary>Flow sources that need no model run: a uniform runoff, a map of rain, or regional curves.</summary>
internal static class EstimatedFlow
{
    private const double MaxAnnualRainMm = 20_000;

    /// <summary>Returns the source that the settings name, or null if they name none.</summary>
    public static FlowSource? FromSettings(ProspectSettings settings, RoutedTerrain land) =>
        settings switch
        {
            { RunoffMm: null, RainMm: null, Regional: null } => null,
            { RunoffMm: { } runoffMm, RainMm: null, Regional: null } => FromRunoff(runoffMm, settings, land),
            { RunoffMm: null, RainMm: { } rain, Regional: null } => FromRain(rain, settings, land),
            { RunoffMm: null, RainMm: null, Regional: { } path } => FromRegionalCurves(path, land),
            _ => throw new InputException("Give only one of `runoff_mm`, `rain_mm` and `regional`."),
        };

    public static FlowSource FromRegionalCurves(FilePath path, RoutedTerrain land)
    {
        var curves = RegionalFile.Read(path.Full);
        ScaledFlowCurve CurveAt(int cell)
        {
            var curve = curves.At(land.Drainage.AreaKm2[cell]);
            return curve is { MeanM3s: > 0 }
                ? new ScaledFlowCurve(curve.ScaledBy(1 / curve.MeanM3s), curve.MeanM3s)
                : new ScaledFlowCurve(curves.Rows[0].Curve, 0);
        }
        return new FlowSource("regional", $"the regional curves of {path.Written}", CurveAt)
        {
            FlagAt = cell => curves.IsFitted(land.Drainage.AreaKm2[cell]) ? null : "outside the regional fit",
        };
    }

    private static FlowSource FromRunoff(double runoffMm, ProspectSettings settings, RoutedTerrain land)
    {
        double MeanM3sAt(int cell) => RunoffCoefficient.AsFlowM3s(runoffMm * land.Drainage.AreaKm2[cell]);
        return WithLognormalCurve("runoff", $"a mean annual runoff of {runoffMm} mm everywhere", settings, MeanM3sAt);
    }

    private static FlowSource FromRain(FilePath rain, ProspectSettings settings, RoutedTerrain land)
    {
        var rainMmAt = CheckedRain(rain, land);
        if (settings.RunoffCoefficient.Count == 0)
        {
            return FromWaterBalance(rain, rainMmAt, settings, land);
        }

        var coefficient = ReadCoefficient(settings);
        var upstreamRainMmKm2 = land.Drainage.Accumulate(cell => rainMmAt(cell) * land.Drainage.OwnAreaKm2(cell));

        double MeanM3sAt(int cell) => coefficient.FlowM3s(RunoffCoefficient.AsFlowM3s(upstreamRainMmKm2[cell]));

        return WithLognormalCurve(
            "rain",
            $"mean annual rain ({rain.Written}) and your runoff coefficient",
            settings,
            MeanM3sAt
        );
    }

    private static FlowSource FromWaterBalance(
        FilePath rain,
        Func<int, double> rainMmAt,
        ProspectSettings settings,
        RoutedTerrain land
    )
    {
        var grid = land.File.Grid;
        var latitudeDeg = land.CellCentresToLatLon([grid.Cell(grid.Width / 2, grid.Height / 2)])[0].Lat;

        double RunoffMmAt(int cell) =>
            Turc.RunoffMm(rainMmAt(cell), Turc.UsualTemperatureC(latitudeDeg, land.File.Values[cell]));

        var runoffMmKm2 = land.Drainage.Accumulate(cell => RunoffMmAt(cell) * land.Drainage.OwnAreaKm2(cell));
        var rainMmKm2 = land.Drainage.Accumulate(cell => rainMmAt(cell) * land.Drainage.OwnAreaKm2(cell));
        var mouth = Array.IndexOf(rainMmKm2, rainMmKm2.Max());
        var warning =
            "What share of the rain runs off here? Give it with --runoff-coefficient. Until then it is "
            + "guessed from latitude and "
            + $"height, at {runoffMmKm2[mouth] / rainMmKm2[mouth]:0.00} on the largest river. `prospect "
            + "--lat --lon` models it from weather.";
        var description = $"mean annual rain ({rain.Written}), less evaporation by Turc's formula";
        var source = WithLognormalCurve("rain", description, settings, cell =>
            RunoffCoefficient.AsFlowM3s(runoffMmKm2[cell])
        );
        return source with { Warnings = [warning, .. source.Warnings] };
    }

    /// <summary>Returns a function that gives the annual rain on a cell in mm.</summary>
    private static Func<int, double> CheckedRain(FilePath rain, RoutedTerrain land)
    {
        var rainMmAt = AnnualRainMap.Read(rain, land.File);
        return cell =>
            rainMmAt(cell) is >= 0 and <= MaxAnnualRainMm and var rainMm
                ? rainMm
                : throw new InputException(
                    $"{rain.Written}: part of the terrain has no mean annual rain between 0 and 20,000 "
                        + "mm. Give a source that covers it."
                );
    }

    private static RunoffCoefficient ReadCoefficient(ProspectSettings settings) =>
        settings.RunoffCoefficient switch
        {
            [var share] when share is > 0 and <= 1 => new RunoffCoefficient(
                share,
                SlopePerM3s: 0,
                LeastM3s: 0,
                MostM3s: 0
            ),
            [var intercept, var slope, var minM3s, var maxM3s] when intercept > 0 && minM3s <= maxM3s =>
                new RunoffCoefficient(intercept, slope, minM3s, maxM3s),
            _ => throw new InputException(
                "`runoff_coefficient` is one value from 0 to 1, or four: intercept, slope, least and most rain."
            ),
        };

    private static FlowSource WithLognormalCurve(
        string name,
        string description,
        ProspectSettings settings,
        Func<int, double> meanM3sAt
    )
    {
        var shape = FlowCurve.Lognormal(settings.LowFlowShare);
        var warning =
            "The duration curve is assumed: lognormal, with Q30, Q50 and Q95 at "
            + $"{shape.At(30):0.00}, {shape.At(50):0.00} and {shape.At(95):0.00} times the mean flow. "
            + "A flashier river has less; set `low_flow_share`, or use `regional`.";
        return new FlowSource(name, description, cell => new ScaledFlowCurve(shape, meanM3sAt(cell)))
        {
            Warnings = [warning],
        };
    }
}
