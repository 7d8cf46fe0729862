using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HardcoreSpins;

/// <summary>A vector in generated code: running this leaves it on the stack.</summary>
internal sealed record Term(VectorCode Code, Action Push)
{
    public static Term operator &(Term a, Term b) => a.Code.Operator("op_BitwiseAnd", a, b);

    public static Term operator |(Term a, Term b) => a.Code.Operator("op_BitwiseOr", a, b);

    public static Term operator ^(Term a, Term b) => a.Code.Operator("op_ExclusiveOr", a, b);

    public static Term operator +(Term a, Term b) => a.Code.Operator("op_Addition", a, b);

    public static Term operator <<(Term a, int bits) => a.Code.Operator("op_LeftShift", a, a.Code.Number(bits));

    public static Term operator >>>(Term a, int bits) => a.Code.Operator("op_UnsignedRightShift", a, a.Code.Number(bits));
}

/// <summary>A register or a line of memory in generated code.</summary>
internal sealed record Variable(Term Value, Action<Term> Set);

/// <summary>Writes a method of vector instructions whose arguments are all pointers. The JIT makes machine code of it.</summary>
internal sealed class VectorCode
{
    private readonly DynamicMethod _method;
    private readonly ILGenerator _code;

    // The type of a word, of a vector of words, of that vector as 32-bit parts, and the class that has their functions.
    private readonly Type _word, _vector, _parts, _functions;

    public VectorCode(int wordBytes, int lanes, int pointers)
    {
        Assumption.Check(wordBytes * lanes is 16 or 32 or 64);
        var (generic, functions) = (wordBytes * lanes) switch
        {
            64 => (typeof(Vector512<>), typeof(Vector512)),
            32 => (typeof(Vector256<>), typeof(Vector256)),
            _ => (typeof(Vector128<>), typeof(Vector128)),
        };
        _word = wordBytes == sizeof(uint) ? typeof(uint) : typeof(ulong);
        _vector = generic.MakeGenericType(_word);
        _parts = generic.MakeGenericType(typeof(uint));
        _functions = functions;
        _method = new("Flood", null, [.. Enumerable.Repeat(typeof(nint), pointers)], typeof(VectorCode).Module);
        _code = _method.GetILGenerator();
    }

    public Term Zero => Call(_vector.GetMethod("get_Zero")!);

    public Variable Register(Term value)
    {
        var local = _code.DeclareLocal(_vector);
        Variable register = new(new(this, () => _code.Emit(OpCodes.Ldloc, local)), Set);
        Set(value);
        return register;

        void Set(Term term)
        {
            term.Push();
            _code.Emit(OpCodes.Stloc, local);
        }
    }

    public Variable Memory(int pointer, int offset) => new(Load(pointer, offset, _vector), value =>
    {
        PushAddress(pointer, offset);
        value.Push();
        _code.Emit(OpCodes.Stobj, _vector);
    });

    /// <summary>Like <see cref="ILanes{TSelf, T}.Permute"/>, with the indices in memory.</summary>
    public Term Permute(Term value, int pointer, int offset)
    {
        var cast = _functions.GetMethod("As")!;
        var parts = Call(cast.MakeGenericMethod(_word, typeof(uint)), value);
        var shuffled = Call(_functions.GetMethod("ShuffleNative", [_parts, _parts])!, parts, Load(pointer, offset, _parts));
        return Call(cast.MakeGenericMethod(typeof(uint), _word), shuffled);
    }

    /// <summary>Rotates the lowest bits of each word by one place. Higher bits must be 0, and come out as anything.</summary>
    public Term Rotate(Term value, int bits, bool up)
    {
        if (_functions == typeof(Vector512) && bits == (_word == typeof(uint) ? 32 : 64))
            return Call(typeof(Avx512F).GetMethod(up ? "RotateLeft" : "RotateRight", [_vector, typeof(byte)])!, value, Number(1));
        var once = Register(value).Value;
        return up ? once << 1 | once >>> (bits - 1) : once >>> 1 | once << (bits - 1);
    }

    /// <summary>Repeats what <paramref name="body"/> writes until the term that it returns is zero.</summary>
    public void RepeatUntilZero(Func<Term> body)
    {
        var start = _code.DefineLabel();
        _code.MarkLabel(start);
        Operator("op_Inequality", body(), Zero).Push();
        _code.Emit(OpCodes.Brtrue, start);
    }

    public TDelegate Compile<TDelegate>() where TDelegate : Delegate
    {
        _code.Emit(OpCodes.Ret);
        return _method.CreateDelegate<TDelegate>();
    }

    public Term Number(int value) => new(this, () => _code.Emit(OpCodes.Ldc_I4, value));

    public Term Operator(string name, Term a, Term b) => Call(_vector.GetMethod(name)!, a, b);

    private Term Call(MethodInfo method, params Term[] arguments) => new(this, () =>
    {
        foreach (var argument in arguments)
            argument.Push();
        _code.Emit(OpCodes.Call, method);
    });

    private Term Load(int pointer, int offset, Type type) => new(this, () =>
    {
        PushAddress(pointer, offset);
        _code.Emit(OpCodes.Ldobj, type);
    });

    private void PushAddress(int pointer, int offset)
    {
        _code.Emit(OpCodes.Ldarg_S, (byte)pointer);
        _code.Emit(OpCodes.Ldc_I4, offset);
        _code.Emit(OpCodes.Add);
    }
}
