namespace HydroStream.Commands;

/// <summary>Two numbers that an option gives as <c>X,Y</c> or <c>LAT,LON</c>.</summary>
internal readonly record struct NumberPair(double First, double Second);
