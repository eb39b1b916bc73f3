using HydroStream.Hydrology.Power;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Availability;

/// <summary>One past hour. Output is null for a gauge.</summary>
internal readonly record struct HistoryHour(
    Hour Time,
    float FlowM3s,
    float ModelFlowM3s,
    PlantOutput? Output,
    WeatherBasis Weather,
    float RainMm
);
