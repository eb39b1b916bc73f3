using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace HydroStream.Configuration;

/// <summary>Water that is taken from one place, and returned at another or lost.</summary>
internal sealed record DiversionSettings : SourceSettings
{
    [Description("Names it in messages, and its table in the store. Default: its number in the list.")]
    public string? Id { get; init; }

    [Description("Where it is taken: a position, or the id of a site or gauge. Default: from outside the basin.")]
    public PlaceSettings? From { get; init; }

    [Description("Where it is returned, in the same form. Default: it is lost.")]
    public PlaceSettings? To { get; init; }

    [
        Description("The flow that is taken: one value, or twelve from January. With `share` it is the most."),
        Range(0.0, 1e6)
    ]
    public IReadOnlyList<double> FlowM3s { get; init; } = [];

    [Description("The share of the flow that is taken, from 0 to 1."), Range(0.0, 1)]
    public double? Share { get; init; }

    [Description("The flow that is always left in the river. Default: 0."), Range(0.0, 1e6)]
    public double LeaveM3s { get; init; }

    /// <summary>Whether it gives no amount, and so stands for the flow through the turbines of its site.</summary>
    public bool IsThroughPlant => FlowM3s.Count == 0 && Share is null && Path is null;

    public void Validate(BasinSettings basin)
    {
        if (FlowM3s.Count is not (0 or 1 or 12))
        {
            throw Location.Error($"`flow_m3s` takes one value or twelve, not {FlowM3s.Count}.", "flow_m3s");
        }
        if (From is null && (To is null || Share is not null))
        {
            throw Location.Error(
                "a diversion needs `from`. Only a flow or a table that comes from outside the basin has `to` alone."
            );
        }
        ValidatePlace(From, basin);
        ValidatePlace(To, basin);
        if (IsThroughPlant && !basin.Sites.Any(site => site.Id == From?.Id && !site.IsCandidate))
        {
            throw Location.Error(
                "a diversion needs `flow_m3s`, `share` or `path`. Only one `from` a site with turbines may go without, "
                    + "and then takes what the plant does."
            );
        }
    }

    private static void ValidatePlace(PlaceSettings? place, BasinSettings basin)
    {
        if (place?.Id is not { } id)
        {
            return;
        }
        if (!basin.Points.Any(point => point.Id == id))
        {
            var nearest = Spelling.Nearest(id, basin.Points.Select(point => point.Id));
            throw place.Location.Error($"basin {basin.Id} has no site or gauge '{id}'. Did you mean '{nearest}'?");
        }
        if (place is not { X: null, Y: null, Lat: null, Lon: null, AreaKm2: null })
        {
            throw place.Location.Error("give either the `id` of a site or gauge, or a position.");
        }
    }
}
