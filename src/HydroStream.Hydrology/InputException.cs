namespace HydroStream.Hydrology;

/// <summary>An error in the user's input. The message says where it is, what is wrong and how to fix it.</summary>
internal class InputException(string message, Exception? cause = null) : Exception(message, cause);
