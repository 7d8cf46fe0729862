using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;

namespace HardcoreSpins;

/// <summary>The xoshiro256++ generator of Blackman and Vigna. It is a mutable struct: pass it by <c>ref</c>.</summary>
[SuppressMessage("Naming", "CA1711", Justification = "Stream is the field's word for it.")]
public struct RandomStream
{
    private ulong _s0, _s1, _s2, _s3;

    /// <summary>The stream with this name. The state is the name's SHA-256, so similar names give unrelated streams.</summary>
    public static RandomStream Named(string name) => FromState(SHA256.HashData(Encoding.UTF8.GetBytes(name)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        var s0 = _s0;
        var s1 = _s1;
        var s2 = _s2 ^ s0;
        var s3 = _s3 ^ s1;
        var result = BitOperations.RotateLeft(s0 + _s3, 23) + s0;
        _s0 = s0 ^ s3;
        _s1 = s1 ^ s2;
        _s2 = s2 ^ (s1 << 17);
        _s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>An integer in [0, bound), for a bound of at most 2³². Its bias is below bound/2⁶⁴.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint NextBelow(ulong bound) => (uint)Math.BigMul(NextBits(), bound, out _);

    /// <summary>A number in [0, 1).</summary>
    public double NextDouble() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    internal static RandomStream Read(BinaryReader reader) => FromState(reader.ReadBytes(4 * sizeof(ulong)));

    internal readonly void Write(BinaryWriter writer)
    {
        foreach (var word in (ReadOnlySpan<ulong>)[_s0, _s1, _s2, _s3])
            writer.Write(word);
    }

    internal static RandomStream FromState(ReadOnlySpan<byte> state) => state.Length < 4 * sizeof(ulong)
        ? throw new EndOfStreamException()
        : new()
        {
            _s0 = BinaryPrimitives.ReadUInt64LittleEndian(state),
            _s1 = BinaryPrimitives.ReadUInt64LittleEndian(state[8..]),
            _s2 = BinaryPrimitives.ReadUInt64LittleEndian(state[16..]),
            _s3 = BinaryPrimitives.ReadUInt64LittleEndian(state[24..]),
        };
}
