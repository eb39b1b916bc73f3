using System.Text.RegularExpressions;
using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>
/// Translates a table's quality flags by its publisher's codes, else by its legend, else as plain words.
/// </summary>
internal sealed partial class FlagLegend(TableOutline outline)
{
    private readonly Dictionary<string, Quality> _qualityByFlag = new(outline.Sheet.Dialect.Flags)
    {
        [""] = Quality.Good,
    };

    public Quality QualityOf(string flag)
    {
        if (!_qualityByFlag.TryGetValue(flag, out var quality))
        {
            quality = MeaningOf(flag) is { } meaning
                ? QualityFlags.Worse(Judge(meaning), QualityFlags.Parse(flag))
                : QualityFlags.Parse(flag);
            _qualityByFlag[flag] = quality;
        }

        return quality;
    }

    /// <summary>Only the start of a meaning condemns a value, since "good, with spikes removed" does not.</summary>
    private static Quality Judge(string meaning) =>
        meaning switch
        {
            _ when StartsWithMissing().IsMatch(meaning) => Quality.Missing,
            _ when StartsWithDoubt().IsMatch(meaning) => Quality.Suspect,
            _ when StartsWithIce().IsMatch(meaning) => Quality.Ice,
            _ when NamesEstimate().IsMatch(meaning) => Quality.Estimated,
            _ => Quality.Good,
        };

    /// <summary>A legend may put the code before its meaning or after it.</summary>
    private string? MeaningOf(string flag) =>
        outline
            .Preamble.Entries.Select(entry =>
                entry.Key == flag ? entry.Value
                : entry.Value == flag ? entry.Key
                : ""
            )
            .FirstOrDefault(meaning => meaning.Length > 0);

    [GeneratedRegex(
        @"^(?:no (?:data|record|value)|data (?:lost|missing|not)|lost|missing|not recorded|lücke|fehl)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex StartsWithMissing();

    [GeneratedRegex(
        @"^(?:unreliable|bad|invalid|doubtful|suspect|rejected|faulty|erroneous|unusable|douteu|zweifel)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex StartsWithDoubt();

    [GeneratedRegex(@"^(?:ice|eis|glace)\b", RegexOptions.IgnoreCase)]
    private static partial Regex StartsWithIce();

    [GeneratedRegex(@"estim|interpol|gap.?fill|geschätzt", RegexOptions.IgnoreCase)]
    private static partial Regex NamesEstimate();
}
