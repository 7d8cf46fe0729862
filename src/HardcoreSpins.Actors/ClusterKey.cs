using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace HardcoreSpins.Actors;

/// <summary>The secret that all nodes of a cluster share: a self-signed certificate and its private key, as PKCS#12.</summary>
public sealed class ClusterKey
{
    private const int MaxBytes = 64 << 10;

    private ClusterKey(X509Certificate2 certificate) =>
        Context = SslStreamCertificateContext.Create(certificate, null, offline: true);

    /// <summary>The certificate's SHA-256, which is no secret.</summary>
    public string Fingerprint => Context.TargetCertificate.GetCertHashString(HashAlgorithmName.SHA256);

    internal SslStreamCertificateContext Context { get; }

    /// <summary>Writes a new key that only its owner can read.</summary>
    /// <exception cref="BadInputException">The file exists or cannot be written.</exception>
    public static ClusterKey Create(string path)
    {
        if (Path.Exists(path))
            throw new BadInputException(
                $"{path} already exists, and a cluster may depend on it: remove it, or choose another name");
        using var secret = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=hcspins", secret, HashAlgorithmName.SHA256);
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddYears(-1), DateTimeOffset.UtcNow.AddYears(100));

        try
        {
            using var file = OwnerOnly.CreateFile(path);
            file.Write(certificate.Export(X509ContentType.Pkcs12));
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"cannot write the key '{path}': {refused.Message}", refused);
        }
        return Load(path);
    }

    /// <exception cref="BadInputException">The file is missing, is no key, or is open to other users.</exception>
    public static ClusterKey Load(string path)
    {
        if (!File.Exists(path))
            throw new BadInputException(
                $"there is no key file '{path}': copy the cluster's key there, or make a new one with 'hcspins key {path}'");
        try
        {
            using var file = File.OpenRead(path);
            var bytes = new byte[MaxBytes];
            var certificate = X509CertificateLoader.LoadPkcs12(
                bytes.AsSpan(0, file.ReadAtLeast(bytes, MaxBytes, throwOnEndOfStream: false)), password: null);
            if (!certificate.HasPrivateKey)
                throw new CryptographicException("It has no private key.");
            if (OwnerOnly.RemedyFor(file, path) is { } remedy)
                throw new BadInputException($"the key {path} is open to other users: run {remedy}");
            return new ClusterKey(certificate);
        }
        catch (CryptographicException unreadable)
        {
            throw new BadInputException(
                $"{path} is not a cluster key: it must be an exact copy of a file that 'hcspins key' wrote", unreadable);
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"cannot read the key {path}: {refused.Message}", refused);
        }
    }

    /// <summary>The only test of a peer. Names, dates and authorities mean nothing here.</summary>
    internal bool Matches(X509Certificate? presented) => presented?.GetCertHashString(HashAlgorithmName.SHA256) == Fingerprint;
}
