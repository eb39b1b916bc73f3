namespace HydroStream.Forecasting.Freshness;

/// <summary>Asks the bus how its queues stand. It lets the status report show them without knowing the bus.</summary>
internal delegate IEnumerable<PartStatus> QueueStatusReader();
