using HydroStream.Forecasting.Tables;

namespace HydroStream.Reports;

/// <summary>A table that `export` writes and the API serves. <see cref="ReportCatalog.All"/> lists them.</summary>
/// <param name="Name">Its word in the command, and its route.</param>
/// <param name="Description">Its text in the help and in the OpenAPI document.</param>
/// <param name="Parameters">The properties of <see cref="Query"/> that it takes, in snake case.</param>
/// <param name="Create">Checks the query at once, and returns a table that reads rows as they are wanted.</param>
internal sealed record Report(
    string Name,
    string Description,
    string[] Parameters,
    Func<ReportCatalog, Query, Table> Create
)
{
    /// <summary>Its own parameters, and the one that every report takes.</summary>
    public string[] Parameters { get; } = [.. Parameters, "timezone"];
}
