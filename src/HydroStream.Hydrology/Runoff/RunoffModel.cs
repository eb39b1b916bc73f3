using System.Runtime.CompilerServices;
using HydroStream.Hydrology.Routing;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Hydrology.Runoff;

/// <summary>Evaporation, snow, interception, GR4H and groundwater in every unit, then routing down the tree.</summary>
internal sealed class RunoffModel : BasinModel
{
    private const double M3PerMmKm2 = 1000;

    /// <summary>The index of the hour of the northern midsummer of 1970.</summary>
    private const int FirstMidsummerHour = 4124;

    /// <summary>Adding whole years keeps the season, and makes an hour before 1970 positive.</summary>
    private const int WholeYearsHours = 400 * Hour.PerYear;

    /// <summary>The northern season by days since midsummer: 1 at midsummer and -1 at midwinter.</summary>
    private static readonly double[] NorthernSeason =
    [
        .. Enumerable.Range(0, 366).Select(day => double.CosPi(2.0 * Hour.PerDay * day / Hour.PerYear)),
    ];

    private readonly Evaporation _evaporation;
    private readonly Snow _snow;
    private readonly Interception _interception;
    private readonly Gr4h _gr4h;
    private readonly Groundwater _groundwater;
    private readonly ChannelRouting _channels;
    private readonly LaneArray _m3sPerMm;
    private readonly LaneArray _petFactor;
    private readonly int _hemisphereSign;

    // These are working space for one step. The flow is first a depth in mm, and at the end of the step is in m³/s.
    private readonly LaneArray _waterMm;
    private readonly LaneArray _temperatureC;
    private readonly LaneArray _petMm;
    private readonly LaneArray _baseflowMm;
    private readonly LaneArray _flow;

    /// <param name="tree">A basin, or <see cref="ReachTree.Repeated"/> copies of one that share their weather.</param>
    /// <param name="units">Each reach's parameters.</param>
    /// <param name="climate">The basin's position and its usual evaporation.</param>
    public RunoffModel(ReachTree tree, IReadOnlyList<ModelParameters> units, Climate climate)
        : base(tree)
    {
        _evaporation = new Evaporation(tree.Count, climate);
        _snow = new Snow(units, tree.Reaches);
        _interception = new Interception(units);
        _gr4h = new Gr4h(units);
        _groundwater = new Groundwater(units);
        _channels = new ChannelRouting(tree, [.. units.Select(unit => unit.CelerityMPerS)]);
        _m3sPerMm = LaneArray.Of(tree.Reaches, reach => reach.AreaKm2 * M3sPerMmKm2);
        _petFactor = LaneArray.Of(units, unit => unit.EvaporationFactor);
        _hemisphereSign = climate.Centre.Lat < 0 ? -1 : 1;

        _waterMm = LaneArray.Zeros(tree.Count);
        _temperatureC = LaneArray.Zeros(tree.Count);
        _petMm = LaneArray.Zeros(tree.Count);
        _baseflowMm = LaneArray.Zeros(tree.Count);
        _flow = LaneArray.Zeros(tree.Count);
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

    /// <summary>The water that lies as snow, as a mean over the basin.</summary>
    public double SnowMm => Tree.MeanByArea(_snow.StoredMm);

    public double SnowMmOn(int unit) => _snow.StoredMm(unit);

    /// <summary>The water in the soil, as a mean over the basin.</summary>
    public double SoilMm => Tree.MeanByArea(unit => _gr4h.SoilMm.Scalars[unit]);

    protected override IEnumerable<LaneArray> State =>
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
        CopyToColumns(forcing.PrecipitationMm.Row(hour), _waterMm, gap: 0);
        CopyToColumns(forcing.TemperatureC.Row(hour), _temperatureC, gap: double.NaN);
        CopyToColumns(forcing.PetMm.Row(hour), _petMm, gap: double.NaN);

        _evaporation.Step(hour, _temperatureC, _petMm);
        for (var block = 0; block < _flow.Length; block++)
        {
            _petMm[block] *= _petFactor[block];
        }
        _snow.Step(_waterMm, _temperatureC, Season(hour));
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
    private double Season(Hour hour)
    {
        var hoursSinceMidsummer = (hour.Index + WholeYearsHours - FirstMidsummerHour) % Hour.PerYear;
        return _hemisphereSign * NorthernSeason[hoursSinceMidsummer / Hour.PerDay];
    }

    /// <summary>Copies each unit's weather to all columns of that unit, with a given value in place of a gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CopyToColumns(ReadOnlySpan<float> values, LaneArray field, double gap)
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

    private double VolumeM3(Func<int, double> depthMm) => Tree.MeanByArea(depthMm) * Tree.AreaKm2 * M3PerMmKm2;
}
