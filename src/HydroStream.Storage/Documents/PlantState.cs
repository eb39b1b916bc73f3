namespace HydroStream.Storage.Documents;

/// <summary>What a plant's meter shows it doing.</summary>
internal enum PlantState
{
    Running,

    /// <summary>It runs, but on clearly less than its water would give.</summary>
    Reduced,

    /// <summary>It stands still with water to run on.</summary>
    Stopped,

    /// <summary>It stands still without.</summary>
    Idle,
}

/// <summary>A plant's state by its newest reading.</summary>
/// <param name="State">The state.</param>
/// <param name="Hours">From when it has been so, as far as the last weeks show, until the end of that reading.</param>
/// <param name="MeteredKw">The power in that reading.</param>
internal sealed record PlantStatus(PlantState State, HourRange Hours, double MeteredKw);
