using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds;

/// <summary>Translates the flags that agencies and users put on a reading into a <see cref="Quality"/>.</summary>
internal static class QualityFlags
{
    /// <summary>The worst quality that any word of the flags stands for. Unknown words are ignored.</summary>
    public static Quality Parse(params ReadOnlySpan<string?> flags)
    {
        var worst = Quality.Good;
        foreach (var flag in flags)
        {
            if (string.IsNullOrEmpty(flag))
            {
                continue;
            }
            foreach (var word in flag.ToLowerInvariant().Split([' ', ',', ';', ':', '-', '_', '/']))
            {
                worst = Worse(worst, ParseWord(word));
            }
        }
        return worst;
    }

    public static Quality Worse(Quality a, Quality b) => a > b ? a : b;

    private static Quality ParseWord(string word) =>
        word switch
        {
            "ice" or "eis" or "glace" => Quality.Ice,
            "spike" => Quality.Spike,
            "stuck" => Quality.Stuck,
            "missing" or "poor" or "rejected" or "error" or "faulty" or "unreliable" => Quality.Suspect,
            "suspect" or "bad" or "doubtful" or "douteuse" or "invalid" => Quality.Suspect,
            // These report an equipment fault, backwater or maintenance.
            "eqp" or "equip" or "bkw" or "backwater" or "mnt" or "maint" => Quality.Suspect,
            "e" or "est" or "estimated" or "estimé" or "geschätzt" or "partial" => Quality.Estimated,
            "p" or "provisional" or "unchecked" or "brute" or "provisorisch" or "rohdaten" or "ungeprüft" =>
                Quality.Provisional,
            _ => Quality.Good,
        };
}
