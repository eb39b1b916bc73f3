namespace HydroStream.Configuration;

/// <summary>A key from the command line or from an address, with each text that was given for it.</summary>
internal sealed record GivenArgument(string Key, string[] Texts);
