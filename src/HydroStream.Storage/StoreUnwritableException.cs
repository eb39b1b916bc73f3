using System.Data.Common;
using HydroStream.Storage.Engines;

namespace HydroStream.Storage;

/// <summary>The store refuses work until a person makes room or mends it. The work itself is not at fault.</summary>
internal sealed class StoreUnwritableException(string location, Exception cause)
    : DbException(Describe(location, cause), cause)
{
    private static string Describe(string location, Exception cause)
    {
        var detail = cause.GetBaseException().Message.TrimEnd('.');
        var (state, cure) = DatabaseErrors.FaultOf(cause) switch
        {
            DatabaseFault.Full => ("its disk is full", "Make room on that disk."),
            DatabaseFault.ReadOnly => ("it is read-only", "Let this user write to it, or change `store:`."),
            DatabaseFault.Damaged => ("it is damaged", "Put a backup in its place with `hydrostream restore`."),
            _ => ("its disk is full or failing", "Make room on that disk, or check the disk and its quota."),
        };
        return $"The store {location} cannot be written, because {state} ({detail}). {cure} "
            + "The work then goes on from where it stopped.";
    }
}
