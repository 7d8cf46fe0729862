using System.Collections.Immutable;
using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>
/// Keeps a sender from choosing which types this node builds. Only three serializers stay switched on: Akka's for actor
/// selections, Akka's for membership, and ours for an <see cref="Envelope"/>.
/// </summary>
internal static class Serializers
{
    public const int EnvelopeId = 7700;

    // JSON, protobuf by type name, remote deployment, Akka's miscellany, primitives, system messages and reliable delivery.
    // Each of them builds a type that the sender names, or holds a payload that does.
    private static readonly int[] RefusedIds = [1, 2, 3, 4, 16, 17, 22, 36];

    /// <param name="malformed">Told of each envelope that cannot be read.</param>
    public static SerializationSetup Setup(Action<Exception> malformed) => SerializationSetup.Create(system =>
    [
        SerializerDetails.Create("envelope", new EnvelopeSerializer(system, malformed), [typeof(Envelope)]),
        .. RefusedIds.Select(
            id => SerializerDetails.Create($"refused-{id}", new RefusingSerializer(system, id), ImmutableHashSet<Type>.Empty)),
    ]);

    // With a string manifest, Akka does not look up a type by the sender's text either.
    private sealed class EnvelopeSerializer(ExtendedActorSystem system, Action<Exception> malformed)
        : SerializerWithStringManifest(system)
    {
        public override int Identifier => EnvelopeId;

        public override string Manifest(object o) => "";

        public override byte[] ToBinary(object obj) => ((Envelope)obj).ToBytes();

        public override object FromBinary(byte[] bytes, string manifest)
        {
            try
            {
                return Envelope.FromBytes(bytes);
            }
            catch (MessagePackSerializationException fault)
            {
                malformed(fault);
                // Akka drops the message on this exception, and the association on any other.
                throw new SerializationException(fault.Message, fault);
            }
        }
    }

    private sealed class RefusingSerializer(ExtendedActorSystem system, int id) : SerializerWithStringManifest(system)
    {
        public override int Identifier => id;

        public override string Manifest(object o) => throw Refusal();

        public override byte[] ToBinary(object obj) => throw Refusal();

        public override object FromBinary(byte[] bytes, string manifest) => throw Refusal();

        private SerializationException Refusal() => new($"Serializer {id} is switched off.");
    }
}
