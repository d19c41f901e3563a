using System.Net;
using StackExchange.Redis;
using VmlfnSweep.Silo.Commands;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Silo.Cluster;

/// <summary>How to reach a cluster. Nothing leaves loopback without mutual TLS, unless the user has said that it may. No message repeats the connection string.</summary>
internal sealed class ClusterAccess
{
    private readonly ConfigurationOptions redis;
    private readonly bool allowsInsecure;

    public ClusterAccess(string connection, Credentials? credentials, bool allowsInsecure)
    {
        (redis, Credentials, this.allowsInsecure) = (Parse(connection), credentials, allowsInsecure);
        redis.Password ??= Environment.GetEnvironmentVariable("VMLFN_REDIS_PASSWORD");
        (redis.AbortOnConnectFail, redis.ConnectRetry, redis.IncludeDetailInExceptions) = (true, 1, false);
        (redis.ReconnectRetryPolicy, redis.AsyncTimeout) = (new LinearRetry(500), Math.Max(redis.AsyncTimeout, 15_000));
        if (redis.Ssl && credentials is not null) redis.SslClientAuthenticationOptions = credentials.ForRedis;
        if (IsLoopback || allowsInsecure || (redis.Ssl && credentials is not null)) return;
        throw new InputException(
            new Location("--cluster"), $"{this} is not on this machine, so it needs mutual TLS: add ssl=true to the connection, with --tls-cert and --tls-ca. On a network that you trust, --insecure does without.");
    }

    public Credentials? Credentials { get; }

    public bool IsLoopback => redis.EndPoints.All(endpoint => endpoint is IPEndPoint ip ? IPAddress.IsLoopback(ip.Address) : endpoint is DnsEndPoint { Host: "localhost" });

    /// <summary>A copy, with the password.</summary>
    public ConfigurationOptions Redis => redis.Clone();

    public override string ToString() => string.Join(", ", redis.EndPoints.Select(EndPointCollection.ToString));

    /// <summary>Refuses to listen on, or to call, a silo's address in the clear.</summary>
    public void RequireSafe(IPAddress address, string place)
    {
        if (IPAddress.IsLoopback(address) || Credentials is not null || allowsInsecure) return;
        throw new InputException(new Location(place), $"{address} is not loopback, so it needs mutual TLS: give --tls-cert and --tls-ca. On a network that you trust, --insecure does without.");
    }

    /// <summary>Once made, the connection mends itself.</summary>
    public async Task<IConnectionMultiplexer> ConnectAsync(TimeSpan patience, CancellationToken cancellation)
    {
        for (long start = TimeProvider.System.GetTimestamp(); ; await Task.Delay(TimeSpan.FromMilliseconds(300), cancellation))
        {
            try
            {
                return await ConnectionMultiplexer.ConnectAsync(redis);
            }
            catch (RedisException error)
            {
                bool isRefused = error is RedisConnectionException { FailureType: ConnectionFailureType.AuthenticationFailure } || error.Message.Contains("AUTH", StringComparison.OrdinalIgnoreCase);
                if (isRefused) throw new EnvironmentException($"Redis at {this} does not accept this machine. Check the password{(redis.Ssl ? " and the certificates" : "")}.");
                if (TimeProvider.System.GetElapsedTime(start) > patience) throw new EnvironmentException($"Redis at {this} does not answer. Check that it is running, its port, and whether it needs ssl=true.");
            }
        }
    }

    private static ConfigurationOptions Parse(string connection)
    {
        try
        {
            ConfigurationOptions options = connection.Contains("://", StringComparison.Ordinal) && !connection.Contains("password=", StringComparison.OrdinalIgnoreCase)
                ? FromUrl(new(connection))
                : ConfigurationOptions.Parse(connection);
            if (options.EndPoints.Count > 0 && options.EndPoints.OfType<DnsEndPoint>().All(endpoint => Uri.CheckHostName(endpoint.Host) != UriHostNameType.Unknown)) return options;
        }
        catch (Exception error) when (error is ArgumentException or FormatException)
        {
            // The library's message may quote the password.
        }

        throw new InputException(new Location("--cluster"), "this is not a Redis connection string. Write HOST:PORT, then any of ,password=… ,user=… ,ssl=true; or a redis:// URL.");
    }

    private static ConfigurationOptions FromUrl(Uri url)
    {
        string[] user = [.. url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString)];
        return url.Scheme is not ("redis" or "rediss") ? new() : new()
        {
            EndPoints = { { url.DnsSafeHost, url.IsDefaultPort ? 6379 : url.Port } },
            Ssl = url.Scheme == "rediss",
            User = user is [{ Length: > 0 } name, _] ? name : null,
            Password = user[^1].Length > 0 ? user[^1] : null,
            DefaultDatabase = url.AbsolutePath.Length > 1 ? int.Parse(url.AbsolutePath[1..], provider: null) : null,
        };
    }
}
