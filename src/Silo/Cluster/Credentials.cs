using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Orleans.Connections.Security;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Silo.Cluster;

/// <summary>This machine's certificate, and the authority whose signature makes another machine a member of the cluster.</summary>
internal sealed class Credentials(X509Certificate2 own, X509Certificate2Collection authority)
{
    public static Credentials Load(string certificateFile, string? keyFile, string authorityFile)
    {
        static string Text(string path) => Encoding.UTF8.GetString(InputFile.Read(path));
        string reading = authorityFile;
        try
        {
            var authority = new X509Certificate2Collection();
            authority.ImportFromPem(Text(authorityFile));
            if (authority.Count == 0) throw new CryptographicException();
            reading = certificateFile;
            using X509Certificate2 pair = X509Certificate2.CreateFromPem(Text(certificateFile), Text(keyFile ?? certificateFile));

            // Windows cannot use a key for TLS that has only been in memory.
            var credentials = new Credentials(X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null), authority);
            return credentials.Trusts(pair) ? credentials : throw new InputException(new Location(certificateFile), $"this certificate has expired, or was not signed by {authorityFile}.");
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException(new Location(reading), reading == authorityFile
                ? "this is not a certificate in PEM form."
                : "this is not a certificate in PEM form with its unencrypted key. Name the key's file with --tls-key.");
        }
    }

    /// <summary>Silos know each other by IP address, so a peer's name is not checked: the signature is what counts.</summary>
    public void Secure(TlsOptions tls)
    {
        (tls.LocalCertificate, tls.RemoteCertificateMode, tls.ClientCertificateMode) = (own, RemoteCertificateMode.RequireCertificate, RemoteCertificateMode.RequireCertificate);
        tls.RemoteCertificateValidation = (certificate, _, _) => Trusts(certificate);
        tls.OnAuthenticateAsClient = (_, client) => client.TargetHost = "vmlfn";
    }

    /// <summary>Redis has a name, which its certificate must bear.</summary>
    public SslClientAuthenticationOptions ForRedis(string host) =>
        new() { TargetHost = host, ClientCertificates = [own], LocalCertificateSelectionCallback = (_, _, _, _, _) => own, CertificateChainPolicy = Policy() };

    private bool Trusts(X509Certificate2? certificate)
    {
        using var chain = new X509Chain { ChainPolicy = Policy() };
        return certificate is not null && chain.Build(certificate);
    }

    private X509ChainPolicy Policy()
    {
        var policy = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck, DisableCertificateDownloads = true };
        policy.CustomTrustStore.AddRange(authority);
        return policy;
    }
}
