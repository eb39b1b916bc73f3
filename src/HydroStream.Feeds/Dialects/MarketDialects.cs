namespace HydroStream.Feeds.Dialects;

/// <summary>The conventions of those who publish prices.</summary>
internal static class MarketDialects
{
    public static Dialect[] All { get; } =
    [
        new("ENTSO-E", Mark: @"^MTU \(")
        {
            Meanings = new() { ["Area"] = "station" },
            Versions = new VersionColumn(
                "Sequence",
                BestFirst: ["Without Sequence", "Sequence 1", "Sequence Sequence 1"]
            ),
        },
        new(
            "SMARD",
            Mark: @"^(Date Time of day|Start date End date|Date Start End|Datum (Anfang|Uhrzeit|von))"
                + @" .*/Luxem.*€/MWh"
        )
        {
            Zone = "Europe/Berlin",
        },
    ];
}
