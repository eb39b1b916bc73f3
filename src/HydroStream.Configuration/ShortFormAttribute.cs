namespace HydroStream.Configuration;

/// <summary>Lets a group of settings be written as one value, which is that of the named key.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class ShortFormAttribute(string key) : Attribute
{
    public string Key => key;
}
