namespace HydroStream.Configuration;

/// <summary>Checks the ids of one kind of thing, such as basins or alerts.</summary>
internal static class UniqueIds
{
    public const int MaxLength = 200;

    public static bool IsWellFormed(string id) =>
        !string.IsNullOrWhiteSpace(id) && id.Length <= MaxLength && !id.Any(char.IsControl);

    /// <exception cref="InputException">An id is malformed or repeated.</exception>
    public static void Require<T>(IEnumerable<T> items, Func<T, string> idOf, string kind)
        where T : IHasYamlLocation
    {
        var seen = new HashSet<string>();
        foreach (var item in items)
        {
            var id = idOf(item);
            if (!IsWellFormed(id))
            {
                throw item.Location.Error($"an id must be one line of 1 to {MaxLength} characters.", "id");
            }
            if (!seen.Add(id))
            {
                throw item.Location.Error($"another {kind} has the id '{id}' already. Give each its own.", "id");
            }
        }
    }
}
