namespace HydroStream.Hydrology.Operation;

/// <summary>One period of a plan: an hour, or a part of one that has a price of its own.</summary>
/// <param name="Hour">The hour in which it lies.</param>
/// <param name="LengthHours">Its length.</param>
/// <param name="RiverM3s">The river's flow, before the residual flow is left.</param>
/// <param name="PriceEurMwh">What the plant is paid.</param>
internal readonly record struct PlanPeriod(Hour Hour, double LengthHours, double RiverM3s, double PriceEurMwh)
{
    /// <summary>Whether the plant must stand still, as for work on it.</summary>
    public bool IsBlocked { get; init; }

    public double EurPerKw => PriceEurMwh * LengthHours / UnitFactors.KwPerMw;
}

/// <summary>What a plant does in one period.</summary>
/// <param name="TurbineM3s">The flow through its turbines.</param>
/// <param name="PowerKw">Its power.</param>
/// <param name="PondM3">The water in its pond at the period's end.</param>
/// <param name="Starts">Whether it starts from a standstill.</param>
internal readonly record struct Release(double TurbineM3s, double PowerKw, double PondM3, bool Starts);

/// <summary>How a plant stands when a plan begins.</summary>
internal readonly record struct PlanStart(double PondM3, bool IsRunning);

/// <summary>A plant's releases, one for each period.</summary>
/// <param name="Releases">The releases.</param>
/// <param name="ValueEur">The revenue, less the starts, plus the worth of the water that is left.</param>
internal sealed record ReleasePlan(IReadOnlyList<Release> Releases, double ValueEur);
