namespace HydroStream.Siting.Schemes;

/// <summary>Why a scheme that was tried is not among those chosen, in the order in which this is checked.</summary>
internal enum RejectionReason
{
    TooLittleFlow,
    TooLittleHead,
    NoKnickpoint,
    ExistingPlant,
    DamOrReservoir,
    ForbiddenArea,
    TooLittlePower,
    TooMuchPower,
    TooCostly,
    OverlapsACheaperScheme,
    TooNearACheaperScheme,
    NoSpareGridCapacity,
}
