using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Production;

/// <summary>Why a plant made less than its river would have given.</summary>
internal enum LossCause
{
    /// <summary>
    /// Nothing that the meter shows: the model's own error, a small shortfall, or water moved by a pond.
    /// </summary>
    Other,

    Stop,

    /// <summary>It was held under its power, as by curtailment or a blocked rack.</summary>
    Cap,

    LostUnit,

    PlannedOutage,

    NegativePrice,
}

/// <summary>One metered hour of a plant beside what it could have made.</summary>
/// <param name="Time">The hour.</param>
/// <param name="MeteredKw">Its share of the reading that covers it.</param>
/// <param name="AvailableKw">What the river would have given with every turbine in service.</param>
/// <param name="Cause">The cause of the difference.</param>
/// <param name="State">What the plant was doing.</param>
/// <param name="PriceEurMwh">NaN where no price is known.</param>
internal readonly record struct ProductionHour(
    Hour Time,
    double MeteredKw,
    double AvailableKw,
    LossCause Cause,
    PlantState State,
    double PriceEurMwh
)
{
    public double LostKwh => AvailableKw - MeteredKw;

    /// <summary>Whether the plant was held back by something that nobody planned.</summary>
    public bool IsFault => Cause is LossCause.Stop or LossCause.Cap or LossCause.LostUnit;
}
