using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Housekeeping;

/// <summary>What is remembered of how a source was read: its settings, its ledger of files and its health.</summary>
internal static class SourceRecords
{
    /// <summary>A source that was read under its new id keeps its own records, which are the later ones.</summary>
    public static void Move(Session from, string oldPart, Session to, string newPart)
    {
        if (to.DocumentRows.Get(StoreKeys.Source(newPart)) is null)
        {
            from.DocumentRows.Move(StoreKeys.Source(oldPart), to.Basin, StoreKeys.Source(newPart));
            from.DocumentRows.Move(HealthName(oldPart), to.Basin, HealthName(newPart));
            foreach (var file in from.DocumentRows.ReadFolder(StoreKeys.Files(oldPart)))
            {
                to.DocumentRows.Put($"{StoreKeys.Files(newPart)}/{file.Name}", number: 0, file.Body);
            }
        }
        Delete(from, oldPart);
    }

    public static void Delete(Session session, string part)
    {
        session.Documents.Delete(StoreKeys.Source(part));
        session.Documents.Delete(HealthName(part));
        session.Documents.DeleteFolder(StoreKeys.Files(part));
    }

    private static string HealthName(string part) => $"{StoreKeys.Health}/{part}";
}
