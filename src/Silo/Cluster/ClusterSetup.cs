using Orleans.Clustering.Redis;
using Orleans.Configuration;
using StackExchange.Redis;

namespace VmlfnSweep.Silo.Cluster;

/// <summary>The settings that a cluster's silos and clients agree on.</summary>
internal static class ClusterSetup
{
    /// <summary>A study with its files must fit in one message, as Base64.</summary>
    public const int MostStudyBytes = 300 << 20;

    /// <summary>These names are in Redis's keys, so they never change.</summary>
    public static void Name(ClusterOptions cluster) => (cluster.ClusterId, cluster.ServiceId) = ("vmlfn", "vmlfn");

    public static void Share(RedisClusteringOptions redis, ClusterAccess access, IConnectionMultiplexer connection) =>
        (redis.ConfigurationOptions, redis.CreateMultiplexer) = (access.Redis, _ => Task.FromResult((connection, true)));

    public static void Tune(MessagingOptions messaging) => messaging.MaxMessageBodySize = 2 * MostStudyBytes;

    /// <summary>Numerics never hold up a silo's own threads, so some ten seconds of silence mean that it is gone.</summary>
    public static void Tune(ClusterMembershipOptions membership)
    {
        (membership.ProbeTimeout, membership.NumMissedProbesLimit) = (TimeSpan.FromSeconds(2), 3);
        (membership.IAmAliveTablePublishTimeout, membership.TableRefreshTimeout) = (TimeSpan.FromSeconds(2), TimeSpan.FromSeconds(5));
        (membership.MaxJoinAttemptTime, membership.DefunctSiloExpiration) = (TimeSpan.FromMinutes(1), TimeSpan.FromHours(1));
    }
}
