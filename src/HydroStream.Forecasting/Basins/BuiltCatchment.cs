using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Basins;

/// <summary>The result of processing a basin's terrain: what the model needs, and where it lies on the globe.</summary>
internal sealed record BuiltCatchment(Catchment Catchment, BasinGeometry Geometry);
