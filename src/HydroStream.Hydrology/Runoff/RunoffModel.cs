using System.Runtime.CompilerServices;
using HydroStream.Hydrology.Routing;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Hydrology.Runoff;

/// <summary>Evaporation, snow, interception, GR4H and groundwater in every unit, then routing down the tree.</summary>
internal sealed class RunoffModel : BasinModel
{
    private const int HoursPerYear = 8766,
        WholeYearsHours = 400 * HoursPerYear,
        FirstMidsummerHour = 4124;

    // By days since the northern midsummer.
    private static readonly double[] Summer =
    [
        .. Enumerable.Range(0, 366).Select(day => double.CosPi(2 * 24.0 * day / HoursPerYear)),
    ];

    private readonly Evaporation _evaporation;
    private readonly Snow _snow;
    private readonly Interception _interception;
    private readonly Gr4h _gr4h;
    private readonly Groundwater _groundwater;
    private readonly Channels _channels;
    private readonly Field _m3sPerMm,
        _petFactor,
        _waterMm,
        _temperatureC,
        _petMm,
        _baseflowMm,
        _flow;
    private readonly int _hemisphere;

    /// <param name="tree">A basin, or a <see cref="ReachTree.Repeated"/> one whose copies share their weather.</param>
    /// <param name="units">Each reach's parameters.</param>
    /// <param name="climate">Where it lies.</param>
    public RunoffModel(ReachTree tree, IReadOnlyList<ModelParameters> units, Climate climate)
        : base(tree)
    {
        (_evaporation, _snow, _interception, _gr4h, _groundwater) = (
            new(tree.Count, climate),
            new(units, tree.Reaches),
            new(units),
            new(units),
            new(units)
        );
        _channels = new(tree, [.. units.Select(unit => unit.CelerityMPerS)]);
        _m3sPerMm = Field.Of(tree.Reaches, reach => reach.AreaKm2 * M3sPerMmKm2);
        _petFactor = Field.Of(units, unit => unit.EvaporationFactor);
        _hemisphere = climate.Centre.Lat < 0 ? -1 : 1;
        Field Scratch() => new Field(_m3sPerMm.Length);
        (_waterMm, _temperatureC, _petMm, _baseflowMm, _flow) = (Scratch(), Scratch(), Scratch(), Scratch(), Scratch());
    }

    /// <summary>The water in snow, soil, stores and rivers.</summary>
    public double StoredM3 =>
        _channels.StoredM3
        + VolumeM3(unit =>
            _snow.StoredMm(unit)
            + _interception.HeldMm.Scalars[unit]
            + _gr4h.StoredMm(unit)
            + _groundwater.StoredMm.Scalars[unit]
        );

    /// <summary>Evaporation, less what exchange, corrections and ice have added, since construction.</summary>
    public double LostM3 =>
        VolumeM3(unit =>
            _gr4h.LostMm.Scalars[unit] + _interception.EvaporatedMm.Scalars[unit] - _snow.GainedMm.Scalars[unit]
        );

    protected override IEnumerable<Field> State =>
        [
            .. _evaporation.State,
            .. _snow.State,
            _interception.HeldMm,
            .. _gr4h.State,
            _groundwater.StoredMm,
            .. _channels.State,
        ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<double> Step(Forcing forcing, Hour hour)
    {
        Widen(forcing.PrecipitationMm.Row(hour), _waterMm, gap: 0);
        Widen(forcing.TemperatureC.Row(hour), _temperatureC, gap: double.NaN);
        Widen(forcing.PetMm.Row(hour), _petMm, gap: double.NaN);

        _evaporation.Step(hour, _temperatureC, _petMm);
        for (var block = 0; block < _flow.Length; block++)
        {
            _petMm[block] *= _petFactor[block];
        }
        _snow.Step(
            _waterMm,
            _temperatureC,
            _hemisphere * Summer[(hour.Index + WholeYearsHours - FirstMidsummerHour) % HoursPerYear / 24]
        );
        _interception.Step(_waterMm, _petMm);
        _gr4h.Produce(_waterMm, _petMm, _flow);
        _groundwater.Step(_flow, _baseflowMm);
        _gr4h.Route(_flow);
        for (var block = 0; block < _flow.Length; block++)
        {
            _flow[block] = (_flow[block] + _baseflowMm[block]) * _m3sPerMm[block];
        }
        _channels.Step(_flow.Scalars);
        return _flow.Scalars;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Widen(ReadOnlySpan<float> values, Field field, double gap)
    {
        var copies = Tree.Count / values.Length;
        var columns = field.Scalars;
        for (var unit = 0; unit < values.Length; unit++)
        {
            var value = float.IsNaN(values[unit]) ? gap : values[unit];
            if (copies == 1)
            {
                columns[unit] = value;
            }
            else
            {
                columns.Slice(unit * copies, copies).Fill(value);
            }
        }
    }

    private double VolumeM3(Func<int, double> depthMm) => Tree.MeanByArea(depthMm) * Tree.AreaKm2 * 1000;
}
