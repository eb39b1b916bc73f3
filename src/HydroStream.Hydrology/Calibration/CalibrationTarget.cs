using HydroStream.Hydrology.Records;

namespace HydroStream.Hydrology.Calibration;

/// <summary>A gauge to calibrate against: its reach, and what it measured, scaled to that reach's area.</summary>
internal sealed record CalibrationTarget(int Reach, IReadOnlyList<Observation> Observations)
{
    public int ObservedHours => Observations.Sum(observation => observation.Hours.Length);
}
