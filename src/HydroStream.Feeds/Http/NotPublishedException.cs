namespace HydroStream.Feeds.Http;

/// <summary>The provider has nothing at an address: it is wrong, or the file is not published yet.</summary>
internal sealed class NotPublishedException(string source)
    : InputException(
        $"{source}: the provider has nothing at this address (404). Check the station, and `base_url` if you set it."
    );
