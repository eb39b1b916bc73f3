using HydroStream.Feeds;

namespace HydroStream.Commands;

/// <summary>The exit codes, and the error messages that go with them.</summary>
internal static class Exit
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int BadInput = 2;

    /// <summary>Prints each distinct error, and returns the exit code for them all.</summary>
    public static int Report(IReadOnlyCollection<Exception> errors)
    {
        if (errors.Count == 0)
        {
            return Success;
        }
        foreach (var error in errors.DistinctBy(error => error.Message))
        {
            Console.Error.WriteLine(Describe(error));
        }
        return errors.All(error => error is InputException) ? BadInput : Failure;
    }

    /// <summary>Only a fault in HydroStream itself gets a stack trace.</summary>
    private static string Describe(Exception error) =>
        error switch
        {
            OperationCanceledException => "Stopped. What was done is kept, and the next start goes on from there.",
            InputException
            or Feeds.Http.ProviderException
            or MissingLibraryException
            or IOException
            or UnauthorizedAccessException
            or System.Data.Common.DbException => $"error: {error.Message}",
            _ => $"error: {error}",
        };
}
