using System.Net;
using MailKit.Net.Smtp;

namespace HydroStream.Pipeline.Alerts;

/// <summary>Why a message did not reach its receiver.</summary>
/// <param name="Problem">The cause, on one line.</param>
/// <param name="IsFinal">Whether the same message would fail again, however long we waited.</param>
internal sealed record SendFailure(string Problem, bool IsFinal)
{
    private const HttpStatusCode TooEarly = (HttpStatusCode)425;

    public static SendFailure Of(Exception error) => new(error.Message.ReplaceLineEndings(" "), IsRefusal(error));

    private static bool IsRefusal(Exception error) =>
        error switch
        {
            HttpRequestException { StatusCode: { } status } => IsRefusal(status),

            // A refused sender is a fault of the `smtp` settings, and the message can go once they are mended.
            SmtpCommandException { ErrorCode: SmtpErrorCode.SenderNotAccepted } => false,
            SmtpCommandException { ErrorCode: SmtpErrorCode.UnexpectedStatusCode } => false,
            SmtpCommandException refusal => (int)refusal.StatusCode >= 500,
            _ => false,
        };

    private static bool IsRefusal(HttpStatusCode status) =>
        status switch
        {
            HttpStatusCode.RequestTimeout or TooEarly or HttpStatusCode.TooManyRequests => false,
            HttpStatusCode.MovedPermanently or HttpStatusCode.PermanentRedirect => true,
            _ => (int)status is >= 400 and < 500,
        };
}
