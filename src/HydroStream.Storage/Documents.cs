namespace HydroStream.Storage;

/// <summary>Small records, kept as JSON.</summary>
internal readonly struct Documents(Shelf shelf)
{
    public T? Get<T>(string name)
        where T : class => shelf.Get(name) is { } body ? Codec.FromJson<T>(body) : null;

    public Dictionary<string, T> In<T>(string folder) =>
        shelf.In(folder).ToDictionary(row => row.Name, row => Codec.FromJson<T>(row.Body));

    public void Put<T>(string name, T value) => shelf.Put(name, 0, Codec.ToJson(value));

    public void Delete(string name) => shelf.Delete(name);

    public void DeleteIn(string folder) => shelf.DeleteIn(folder);
}
