namespace HydroStream.Feeds.Gauges;

/// <summary>Picks the wanted quantity out of an agency's reply, which may hold others too.</summary>
internal static class QuantityFilter
{
    private const int MaxOthersListed = 5;

    /// <summary>Keeps the items that measure the quantity, and refuses a reply that has only other items.</summary>
    public static List<T> Apply<T>(
        string source,
        Quantity quantity,
        IEnumerable<T> items,
        Predicate<T> measuresQuantity,
        Func<T, string?> describe
    )
    {
        var all = items.ToList();
        var matching = all.FindAll(measuresQuantity);
        if (matching.Count > 0 || all.Count == 0)
        {
            return matching;
        }
        var others = string.Join(", ", all.Select(describe).Distinct().Take(MaxOthersListed));
        var advice =
            quantity == Quantity.Flow
                ? "Choose a station with flow; a river's level needs a `rating:`."
                : "Remove `rating:` to read flow.";
        throw new InputException($"{source}: it holds no {quantity.DisplayName()}, only {others}. {advice}");
    }
}
