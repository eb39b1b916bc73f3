using HydroStream.Hydrology.Correction;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Flow;

/// <summary>A station that has a gauge or a meter, with its readings beside the model's flow there.</summary>
internal sealed record GaugedStation(Station Station, GaugeRecord Record);
