using DbUp.Builder;

namespace HydroStream.Storage.Engines;

/// <summary>The numbered scripts that bring a store to today's format. A released script never changes.</summary>
internal static class Migrations
{
    /// <exception cref="InputException">The store has had scripts that this version does not know.</exception>
    public static bool AreDue(IEnumerable<string> applied, string location)
    {
        var known = typeof(Migrations).Assembly.GetManifestResourceNames();
        var done = applied.ToList();
        if (done.Except(known).Any())
        {
            throw new InputException(
                $"The store {location} was written by a newer HydroStream, and was left untouched. Upgrade the program."
            );
        }
        return known.Except(done).Any();
    }

    public static void Apply(UpgradeEngineBuilder database, string textType, string bytesType)
    {
        var result = database
            .WithScriptsEmbeddedInAssembly(typeof(Migrations).Assembly)
            .WithVariable("text", textType)
            .WithVariable("bytes", bytesType)
            .LogToNowhere()
            .Build()
            .PerformUpgrade();
        if (!result.Successful)
        {
            throw new InvalidOperationException(
                $"The store could not be upgraded: {result.Error.Message}",
                result.Error
            );
        }
    }
}
