namespace HydroStream.Hydrology;

/// <summary>The kinds of turbine that have a generic efficiency curve.</summary>
public enum TurbineType
{
    /// <summary>A reaction turbine for middle heads.</summary>
    Francis,

    /// <summary>For low heads, with adjustable blades that keep it efficient at part load.</summary>
    Kaplan,

    /// <summary>For low heads, with fixed blades.</summary>
    Propeller,

    /// <summary>An impulse turbine for high heads.</summary>
    Pelton,

    /// <summary>An impulse turbine for middle heads and small flows.</summary>
    Turgo,

    /// <summary>Banki's: simple, with a low but flat efficiency.</summary>
    Crossflow,
}
