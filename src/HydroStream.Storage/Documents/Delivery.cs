namespace HydroStream.Storage.Documents;

/// <summary>How far the sending of one message to one receiver has come.</summary>
internal enum DeliveryState
{
    Pending,
    Sent,
    Abandoned,
}

/// <summary>One message owed to one receiver. Its times are real ones, whatever the pipeline's clock says.</summary>
internal sealed record Delivery(AlertMessage Message, string ReceiverKey, string Receiver)
{
    public DeliveryState State { get; init; }

    public int Attempts { get; init; }

    public DateTimeOffset? FirstAttempt { get; init; }

    public DateTimeOffset? LastAttempt { get; init; }

    public DateTimeOffset? NextAttempt { get; init; }

    public string? Problem { get; init; }

    // These names sort by time, and within an alert by step.
    private string Name => $"{Message.Time:yyyyMMddHH}-{Message.Id}-{ReceiverKey}";

    public static List<Delivery> In(Session session, string folder) =>
        [.. session.Documents.ReadFolder<Delivery>(folder).Values];

    public Delivery? Reload(Session session) => session.Documents.Get<Delivery>($"{StoreKeys.Outbox}/{Name}");

    /// <summary>Whether this message is owed to this receiver already, or has been dealt with.</summary>
    public bool IsStored(Session session) =>
        Reload(session) is not null || session.Documents.Get<Delivery>($"{StoreKeys.Sent}/{Name}") is not null;

    public void Delete(Session session)
    {
        session.Documents.Delete($"{StoreKeys.Outbox}/{Name}");
        session.Documents.Delete($"{StoreKeys.Sent}/{Name}");
    }

    public void Save(Session session)
    {
        session.Documents.Delete($"{StoreKeys.Outbox}/{Name}");
        var folder = State == DeliveryState.Pending ? StoreKeys.Outbox : StoreKeys.Sent;
        session.Documents.Put($"{folder}/{Name}", this);
    }
}
