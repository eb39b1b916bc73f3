using HydroStream.Hydrology.Skill;

namespace HydroStream.Storage.Documents;

/// <summary>A station's coming months. It is made once a day, and replaces the one before.</summary>
/// <param name="Signature">A signature of all that it rests on.</param>
/// <param name="Issued">The start of the local day for which it was made.</param>
/// <param name="Years">The number of past years whose weather it has run.</param>
/// <param name="Reason">In words, how the basin differs from the usual on that day.</param>
/// <param name="Months">The months, in order.</param>
internal sealed record SeasonOutlook(
    string Signature,
    Hour Issued,
    int Years,
    string Reason,
    IReadOnlyList<OutlookMonth> Months
)
{
    public static SeasonOutlook? Of(Session session, string station) =>
        session.Documents.Get<SeasonOutlook>(StoreKeys.Season(station));
}

/// <summary>One local calendar month of an outlook.</summary>
/// <param name="Hours">Its hours.</param>
/// <param name="FlowM3s">Its mean flow.</param>
/// <param name="EnergyKwh">Its energy; null for a gauge.</param>
/// <param name="Basis">What the model's share of the band rests on.</param>
/// <param name="Usual">The same month in past years.</param>
internal sealed record OutlookMonth(HourRange Hours, Band FlowM3s, Band? EnergyKwh, BandBasis Basis, UsualMonth Usual);

/// <summary>The medians of a calendar month over past years.</summary>
/// <param name="FlowM3s">The median of its mean flow.</param>
/// <param name="EnergyKwh">The median energy of today's plant, without outages; null for a gauge.</param>
/// <param name="IsMeasured">Whether they are those of the years that a gauge measured.</param>
internal sealed record UsualMonth(double FlowM3s, double? EnergyKwh, bool IsMeasured);
