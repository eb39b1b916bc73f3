using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Hydrology;

/// <summary>A catchment as one unit, with Oudin's evaporation, CemaNeige's snow and GR4H.</summary>
public sealed class LumpedBasin
{
    private readonly ReachTree _tree;
    private readonly Climate _climate;

    /// <summary>Describes a catchment.</summary>
    /// <param name="areaKm2">Its area.</param>
    /// <param name="latitude">The latitude of its centre, in degrees north.</param>
    /// <param name="longitude">The longitude of its centre, in degrees east.</param>
    /// <param name="hypsometryM">Evenly spaced quantiles of its elevation, for snow; none for level land.</param>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of its range, or not a number.</exception>
    public LumpedBasin(double areaKm2, double latitude, double longitude, params ReadOnlySpan<double> hypsometryM)
    {
        Check.Positive(areaKm2);
        foreach (var elevationM in hypsometryM)
        {
            Check.Within(elevationM, least: -500, most: 9000, nameof(hypsometryM));
        }
        Check.Within(latitude, least: -90, most: 90);
        Check.Within(longitude, least: -180, most: 180);

        _tree = ReachTree.Single(areaKm2, [.. hypsometryM.ToArray().Order()]);
        _climate = new Climate(new GeoPoint(latitude, longitude), AnnualPetMm: 0);
    }

    /// <summary>
    /// The mean flow of each hour, in m³/s. The stores start from a guess, so begin with a year of weather as warm-up.
    /// </summary>
    /// <param name="start">A time in the first hour.</param>
    /// <param name="precipitationMm">Each hour's amount.</param>
    /// <param name="temperatureC">Each hour's temperature at the mean elevation.</param>
    /// <param name="parameters">GR4H's parameters; null takes those for an ungauged river.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The series differ in length, or a value is a gap or out of its range.
    /// </exception>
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
            ToSeries(hours.Start, precipitationMm, least: 0, most: 500, nameof(precipitationMm)),
            ToSeries(hours.Start, temperatureC, least: -95, most: 65, nameof(temperatureC)),
            PetMm: new HourlySeries(hours)
        );
        var modelParameters = parameters is null ? ModelParameters.Gr4hFor(_tree) : ToModelParameters(parameters.Value);
        var model = new RunoffModel(_tree, [modelParameters], _climate);

        var flowM3s = new double[hours.Length];
        for (var i = 0; i < flowM3s.Length; i++)
        {
            flowM3s[i] = model.Step(forcing, hours.Start + i)[0];
        }
        return flowM3s;
    }

    private static HourlySeries ToSeries(
        Hour start,
        ReadOnlySpan<double> values,
        double least,
        double most,
        string name
    )
    {
        var checkedValues = new float[values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            checkedValues[i] = (float)Check.Within(values[i], least, most, name);
        }
        return new HourlySeries(start, checkedValues);
    }

    private static ModelParameters ToModelParameters(Gr4hParameters given) =>
        new()
        {
            SoilCapacityMm = Check.Within(given.SoilCapacityMm, least: 1, most: 20_000),
            ExchangeMmPerHour = Check.Within(given.ExchangeMmPerHour, least: -14, most: 14),
            RoutingCapacityMm = Check.Within(given.RoutingCapacityMm, least: 1, most: 20_000),
            TimeBaseHours = Check.Within(given.TimeBaseHours, least: 0.5, most: 480),
        };
}
