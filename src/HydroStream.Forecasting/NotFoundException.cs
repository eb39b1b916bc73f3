namespace HydroStream.Forecasting;

/// <summary>Something was asked for that does not exist, or not yet.</summary>
internal sealed class NotFoundException(string message) : InputException(message);
