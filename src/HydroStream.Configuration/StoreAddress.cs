namespace HydroStream.Configuration;

/// <summary>The `store` setting names either a folder or a PostgreSQL server.</summary>
internal static class StoreAddress
{
    public static bool IsServer(string location) =>
        location.StartsWith("postgres://", StringComparison.Ordinal)
        || location.StartsWith("postgresql://", StringComparison.Ordinal);
}
