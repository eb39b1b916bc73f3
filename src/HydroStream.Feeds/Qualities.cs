using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds;

/// <summary>Agencies' and users' remarks on a reading, in our terms.</summary>
internal static class Qualities
{
    /// <summary>The worst that any of the remarks says. One that we do not know says nothing.</summary>
    public static Quality Of(params ReadOnlySpan<string?> remarks)
    {
        var worst = Quality.Good;
        foreach (var remark in remarks)
        {
            foreach (
                var word in string.IsNullOrEmpty(remark)
                    ? []
                    : remark.ToLowerInvariant().Split([' ', ',', ';', ':', '-', '_', '/'])
            )
            {
                var quality = word switch
                {
                    "ice" or "eis" or "glace" => Quality.Ice,
                    "spike" => Quality.Spike,
                    "stuck" => Quality.Stuck,
                    "missing"
                    or "poor"
                    or "rejected"
                    or "error"
                    or "faulty"
                    or "unreliable"
                    or "suspect"
                    or "bad"
                    or "doubtful"
                    or "douteuse"
                    or "invalid"
                    or "eqp"
                    or "equip"
                    or "bkw"
                    or "backwater"
                    or "mnt"
                    or "maint" => Quality.Suspect,
                    "e" or "est" or "estimated" => Quality.Estimated,
                    "p" or "provisional" or "unchecked" or "brute" => Quality.Provisional,
                    _ => Quality.Good,
                };
                worst = quality > worst ? quality : worst;
            }
        }
        return worst;
    }
}
