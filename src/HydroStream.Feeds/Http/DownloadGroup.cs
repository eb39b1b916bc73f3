namespace HydroStream.Feeds.Http;

/// <summary>Downloads that are kept and removed together.</summary>
/// <param name="Origin">Identifies the provider and its product.</param>
/// <param name="Run">The start of the model's run that they belong to.</param>
internal sealed record DownloadGroup(string Origin, Hour Run);
