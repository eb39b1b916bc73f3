namespace HydroStream.Storage.Documents;

/// <summary>Small records, kept as JSON.</summary>
internal readonly struct DocumentTable(BlobTable shelf)
{
    public T? Get<T>(string name)
        where T : class => shelf.Get(name) is { } body ? DocumentJson.FromJson<T>(body) : null;

    public Dictionary<string, T> In<T>(string folder) =>
        shelf.In(folder).ToDictionary(row => row.Name, row => DocumentJson.FromJson<T>(row.Body));

    public void Put<T>(string name, T value) => shelf.Put(name, 0, DocumentJson.ToJson(value));

    public void Delete(string name) => shelf.Delete(name);

    public void DeleteIn(string folder) => shelf.DeleteIn(folder);
}

internal static class SessionDocuments
{
    extension(Session session)
    {
        public DocumentTable Documents => new(new BlobTable(session, "documents"));
    }
}
