namespace HydroStream.Storage.Documents;

/// <summary>Small records, kept as JSON.</summary>
internal readonly struct DocumentTable(BlobTable table)
{
    public T? Get<T>(string name)
        where T : class => table.Get(name) is { } body ? DocumentJson.FromJson<T>(body) : null;

    public Dictionary<string, T> ReadFolder<T>(string folder) =>
        table.ReadFolder(folder).ToDictionary(row => row.Name, row => DocumentJson.FromJson<T>(row.Body));

    public void Put<T>(string name, T value) => table.Put(name, number: 0, DocumentJson.ToJson(value));

    public void Delete(string name) => table.Delete(name);

    public void DeleteFolder(string folder) => table.DeleteFolder(folder);
}

/// <summary>Gives a session its table of documents.</summary>
internal static class SessionDocuments
{
    extension(Session session)
    {
        public DocumentTable Documents => new(new BlobTable(session, "documents"));
    }
}
