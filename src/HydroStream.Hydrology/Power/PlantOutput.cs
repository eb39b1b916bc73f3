namespace HydroStream.Hydrology.Power;

/// <summary>Why a plant makes no more than it does. The numbers are stored.</summary>
internal enum Limit : byte
{
    /// <summary>Running, and it could use more water.</summary>
    Flow = 0,

    /// <summary>At full load.</summary>
    Capacity = 1,

    /// <summary>Stopped: the usable flow is too small for any turbine.</summary>
    CutIn = 2,

    /// <summary>Stopped: all the water must stay in the river.</summary>
    ResidualFlow = 3,

    /// <summary>Stopped for high water.</summary>
    Flood = 4,

    /// <summary>Held back by a planned outage.</summary>
    Outage = 5,
}

/// <summary>A plant's power in one hour, with the reason why it is no higher.</summary>
internal readonly record struct PlantOutput(double PowerKw, Limit Limit);
