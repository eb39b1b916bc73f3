using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Hydrology;

/// <summary>GR4H's four parameters.</summary>
/// <param name="SoilCapacityMm">X1, from 1 to 20,000.</param>
/// <param name="ExchangeMmPerHour">X2, from -14 to 14; negative for a loss.</param>
/// <param name="RoutingCapacityMm">X3, from 1 to 20,000.</param>
/// <param name="TimeBaseHours">X4, from 0.5 to 480.</param>
public readonly record struct Gr4hParameters(
    double SoilCapacityMm,
    double ExchangeMmPerHour,
    double RoutingCapacityMm,
    double TimeBaseHours
);

/// <summary>A catchment as one unit, with Oudin's evaporation, CemaNeige's snow and GR4H.</summary>
public sealed class LumpedBasin
{
    private readonly ReachTree _tree;
    private readonly Climate _climate;

    /// <summary>Describes a catchment.</summary>
    /// <param name="areaKm2">Its area.</param>
    /// <param name="latitude">Of its middle, in degrees north.</param>
    /// <param name="longitude">Of its middle, in degrees east.</param>
    /// <param name="hypsometryM">Evenly spaced quantiles of its elevation, for snow; none for level land.</param>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of its range, or not a number.</exception>
    public LumpedBasin(double areaKm2, double latitude, double longitude, params ReadOnlySpan<double> hypsometryM)
    {
        _tree = ReachTree.Single(
            Check.Positive(areaKm2),
            [.. hypsometryM.ToArray().Select(m => Check.Within(m, -500, 9000, nameof(hypsometryM))).Order()]
        );
        _climate = new(new(Check.Within(latitude, -90, 90), Check.Within(longitude, -180, 180)), AnnualPetMm: 0);
    }

    /// <summary>The mean flow of each hour, in m³/s. The stores start from a guess, so lead with a year of weather.</summary>
    /// <param name="start">A time in the first hour.</param>
    /// <param name="precipitationMm">Each hour's amount.</param>
    /// <param name="temperatureC">Each hour's temperature at the mean elevation.</param>
    /// <param name="parameters">Null for those of a river that nobody has measured.</param>
    /// <exception cref="ArgumentOutOfRangeException">The series differ in length, or a value is a gap or out of its range.</exception>
    public double[] FlowM3s(
        DateTimeOffset start,
        ReadOnlySpan<double> precipitationMm,
        ReadOnlySpan<double> temperatureC,
        Gr4hParameters? parameters = null
    )
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(temperatureC.Length, precipitationMm.Length);
        var hours = HourRange.From(Hour.Containing(start), precipitationMm.Length);
        var forcing = new Forcing(
            new(
                hours.Start,
                Array.ConvertAll(precipitationMm.ToArray(), mm =>
                    (float)Check.Within(mm, 0, 500, nameof(precipitationMm))
                )
            ),
            new(
                hours.Start,
                Array.ConvertAll(temperatureC.ToArray(), c => (float)Check.Within(c, -95, 65, nameof(temperatureC)))
            ),
            new(hours)
        );
        var unit = parameters is not { } given
            ? ModelParameters.Gr4hFor(_tree)
            : new()
            {
                SoilCapacityMm = Check.Within(given.SoilCapacityMm, 1, 20_000),
                ExchangeMmPerHour = Check.Within(given.ExchangeMmPerHour, -14, 14),
                RoutingCapacityMm = Check.Within(given.RoutingCapacityMm, 1, 20_000),
                TimeBaseHours = Check.Within(given.TimeBaseHours, 0.5, 480),
            };
        var model = new RunoffModel(_tree, [unit], _climate);
        return [.. Enumerable.Range(0, hours.Length).Select(i => model.Step(forcing, hours.Start + i)[0])];
    }
}
