using HydroStream.Configuration;
using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Tables;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Records;
using HydroStream.Planning.Terrain;
using HydroStream.Siting.Regional;
using HydroStream.Siting.Schemes;

namespace HydroStream.Planning.Prospecting;

/// <summary>The flow at every cell of a terrain, and where it comes from.</summary>
/// <param name="Name">One word, for the tables.</param>
/// <param name="Description">A sentence, for the report.</param>
/// <param name="At">The flow of a cell that it covers.</param>
internal sealed record FlowSource(string Name, string Description, Func<int, ScaledFlowCurve> At)
{
    public Func<int, bool> Covers { get; init; } = _ => true;

    /// <summary>A flag for schemes whose intake is at a cell.</summary>
    public Func<int, string?> Doubt { get; init; } = _ => null;

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The one that the settings name; null if they name none.</summary>
    public static FlowSource? Named(ProspectSettings settings, Landscape land) =>
        settings switch
        {
            { RunoffMm: null, RainMm: null, Regional: null } => null,
            { RunoffMm: { } mm, RainMm: null, Regional: null } => Assumed(
                "runoff",
                $"a mean annual runoff of {mm} mm everywhere",
                settings,
                cell => RunoffCoefficient.AsFlowM3s(mm * land.Drainage.AreaKm2[cell])
            ),
            { RunoffMm: null, RainMm: { } rain, Regional: null } => OfRain(rain, settings, land),
            { RunoffMm: null, RainMm: null, Regional: { } path } => OfRegion(path, land),
            _ => throw new InputException("Give only one of `runoff_mm`, `rain_mm` and `regional`."),
        };

    public static FlowSource OfRegion(FilePath path, Landscape land)
    {
        var curves = RegionalFile.Read(path.Full);
        ScaledFlowCurve At(int cell) =>
            curves.At(land.Drainage.AreaKm2[cell]) is { MeanM3s: > 0 and var mean } curve
                ? new(curve.ScaledBy(1 / mean), mean)
                : new(curves.Rows[0].Curve, 0);
        return new("regional", $"the regional curves of {path.Written}", At)
        {
            Doubt = cell => curves.IsFitted(land.Drainage.AreaKm2[cell]) ? null : "outside the regional fit",
        };
    }

    private static FlowSource Assumed(
        string name,
        string description,
        ProspectSettings settings,
        Func<int, double> meanM3s
    )
    {
        var shape = FlowCurve.Lognormal(settings.LowFlowShare);
        var assumption =
            $"The duration curve is assumed: lognormal, with Q30, Q50 and Q95 at {shape.At(30):0.00}, {shape.At(50):0.00} and {shape.At(95):0.00} times the mean flow. "
            + "A flashier river has less; set `low_flow_share`, or use `regional`.";
        return new(name, description, cell => new(shape, meanM3s(cell))) { Warnings = [assumption] };
    }

    private static FlowSource OfRain(FilePath rain, ProspectSettings settings, Landscape land)
    {
        var coefficient = settings.RunoffCoefficient switch
        {
            [] => new RunoffCoefficient(0.840462, -0.03855, 1.71, 12),
            [> 0 and <= 1 and var share] => new(share, 0, 0, 0),
            [> 0 and var intercept, var slope, var least, var most] when least <= most => new(
                intercept,
                slope,
                least,
                most
            ),
            _ => throw new InputException(
                "`runoff_coefficient` is one value from 0 to 1, or four: intercept, slope, least and most rain."
            ),
        };
        var rainMm = RainAt(rain, land);
        var mmKm2 = land.Drainage.Accumulate(cell =>
            rainMm(cell) is >= 0 and <= 20_000 and var mm
                ? mm * land.Drainage.OwnAreaKm2(cell)
                : throw new InputException(
                    $"{rain.Written}: part of the terrain has no mean annual rain between 0 and 20,000 mm. Give a source that covers it."
                )
        );
        var source = Assumed("rain", $"mean annual rain ({rain.Written}) and a runoff coefficient", settings, cell =>
            coefficient.FlowM3s(RunoffCoefficient.AsFlowM3s(mmKm2[cell]))
        );
        return settings.RunoffCoefficient.Count > 0
            ? source
            : source with
            {
                Warnings =
                [
                    .. source.Warnings,
                    "The runoff coefficient is that of the Koga in Ethiopia, from 0.77 down to 0.42. Give your own `runoff_coefficient`; `regional` fits one.",
                ],
            };
    }

    private static Func<int, double> RainAt(FilePath rain, Landscape land)
    {
        if (double.TryParse(rain.Written, out var mm))
        {
            return _ => mm;
        }
        if (Path.GetExtension(rain.Full).ToLowerInvariant() is not (".csv" or ".tsv" or ".txt" or ".xlsx"))
        {
            var values = TerrainFile.ReadValues(rain.Full).ResampleOnto(land.File.Layout, land.File.Grid).Values;
            return cell => values[cell];
        }
        var table = PlainTable.Read(rain.Full);
        var (depth, grid) = (table.RequireColumn("mean_annual_mm", "rain_mm", "precipitation_mm"), land.File.Grid);
        var size = grid.Size(grid.Height / 2);
        LocalPoint InMetres(MapPoint at) =>
            new(at.X / land.File.Layout.DX * size.WidthM, at.Y / land.File.Layout.DY * size.HeightM);
        var stations = table.Rows.ConvertAll(row => InMetres(Surveys.Place(table, row, "", land.File)));
        var depthsMm = table.Rows.ConvertAll(row => table.RequiredNumber(row, depth));
        return cell =>
            ArealRain
                .Weights(Interpolation.InverseDistance, stations, [InMetres(land.File.CellCentre(cell))])[0]
                .Select((weight, i) => weight * depthsMm[i])
                .Sum();
    }
}
