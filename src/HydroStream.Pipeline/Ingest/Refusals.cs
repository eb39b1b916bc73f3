using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>Lists the input that a source could not read at its last pull.</summary>
internal static class Refusals
{
    public static List<string> Of(Session session, Source source)
    {
        var health = Health.Of(session, source.Part);
        if (health is { Problem: { } problem, IsBadInput: true })
        {
            return [$"{source.Basin.Id}: {source.Part}: {problem}"];
        }

        var files = session.Documents.ReadFolder<FileEntry>(StoreKeys.Files(source.Part)).Values;
        return
        [
            .. files
                .Where(file => file.Problem is not null)
                .Select(file => $"{source.Basin.Id}: {source.Part}: {file.Problem}"),
        ];
    }
}
