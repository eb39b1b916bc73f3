namespace HydroStream.Feeds.Http;

/// <summary>Lets a few requests run at a time. The lowest rank goes next, and equals go in order of arrival.</summary>
internal sealed class RequestQueue(int maxRunning)
{
    private readonly PriorityQueue<TaskCompletionSource, (long Rank, long Arrival)> _waiting = new();
    private readonly Lock _lock = new();
    private long _arrivals;
    private int _running;

    public async Task<T> Run<T>(long rank, Func<Task<T>> request, CancellationToken cancellation)
    {
        var turn = Join(rank);
        await using (cancellation.Register(() => turn.TrySetCanceled(cancellation)))
        {
            await turn.Task;
        }
        try
        {
            return await request();
        }
        finally
        {
            PassTurnOn();
        }
    }

    private TaskCompletionSource Join(long rank)
    {
        var turn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_lock)
        {
            if (_running < maxRunning)
            {
                _running++;
                turn.SetResult();
            }
            else
            {
                _waiting.Enqueue(turn, (rank, _arrivals++));
            }
        }
        return turn;
    }

    private void PassTurnOn()
    {
        lock (_lock)
        {
            while (_waiting.TryDequeue(out var next, out _))
            {
                // A request that was cancelled while it waited does not take the turn.
                if (next.TrySetResult())
                {
                    return;
                }
            }
            _running--;
        }
    }
}
