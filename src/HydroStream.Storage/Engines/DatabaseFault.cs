namespace HydroStream.Storage.Engines;

/// <summary>What an error says about the database.</summary>
internal enum DatabaseFault
{
    /// <summary>The database is sound. The error comes from the work, or from a statement of our own.</summary>
    None,

    /// <summary>A restart, a lock or a conflict between transactions, which passes by itself.</summary>
    Passing,

    Full,

    ReadOnly,

    /// <summary>The system could not read or write a file. A full disk or a spent quota can look like this.</summary>
    DiskError,

    Damaged,
}
