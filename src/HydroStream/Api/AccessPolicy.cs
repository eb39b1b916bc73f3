namespace HydroStream.Api;

/// <summary>Says who may use a route. A route without a policy needs read access.</summary>
internal sealed record AccessPolicy(string Name)
{
    public static AccessPolicy Anonymous { get; } = new(nameof(Anonymous));

    public static AccessPolicy Push { get; } = new(nameof(Push));

    /// <summary>Read access with the token allowed in the URL, because calendar programs send no header.</summary>
    public static AccessPolicy CalendarSubscription { get; } = new(nameof(CalendarSubscription));
}
