using Polly;
using Polly.Retry;

namespace VmlfnSweep.Grains;

/// <summary>What is worth trying again. Every call and commit is idempotent, so one of unknown outcome may be repeated.</summary>
internal static class Retries
{
    public static ResiliencePipeline Calls { get; } = Backoff(8, error => error is TimeoutException or SiloUnavailableException or OrleansMessageRejectionException);

    /// <summary>On Windows, for one, a part cannot be replaced while a reader has it open.</summary>
    public static ResiliencePipeline Storage { get; } = Backoff(5, error => error is IOException or UnauthorizedAccessException);

    public static async Task RunAsync(this ResiliencePipeline pipeline, Func<Task> action) =>
        await pipeline.ExecuteAsync(async _ => await action(), CancellationToken.None);

    private static ResiliencePipeline Backoff(int attempts, Func<Exception?, bool> isTransient) => new ResiliencePipelineBuilder()
        .AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = attempt => ValueTask.FromResult(isTransient(attempt.Outcome.Exception)),
            MaxRetryAttempts = attempts,
            Delay = TimeSpan.FromMilliseconds(100),
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
        })
        .Build();
}
