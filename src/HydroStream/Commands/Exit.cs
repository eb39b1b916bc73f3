using HydroStream.Feeds;

namespace HydroStream.Commands;

/// <summary>The exit codes, and the last words that go with them.</summary>
internal static class Exit
{
    public const int Success = 0,
        Failure = 1,
        BadInput = 2;

    /// <summary>Only a fault of our own gets a stack trace.</summary>
    public static int Report(IReadOnlyCollection<Exception> errors)
    {
        foreach (var error in errors.DistinctBy(error => error.Message))
        {
            Console.Error.WriteLine(
                error switch
                {
                    OperationCanceledException =>
                        "Stopped. What was done is kept, and the next start goes on from there.",
                    InputException
                    or Feeds.Http.ProviderException
                    or MissingLibraryException
                    or IOException
                    or UnauthorizedAccessException
                    or System.Data.Common.DbException => $"error: {error.Message}",
                    _ => $"error: {error}",
                }
            );
        }
        return errors.Count == 0 ? Success
            : errors.All(error => error is InputException) ? BadInput
            : Failure;
    }
}
