using FpnCompiler.Codes.Drafts;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Families;

/// <summary>A family with one code for each distance D, named <c>name-D</c>.</summary>
/// <param name="name">In lower case, with hyphens.</param>
/// <param name="description">Its line in <c>fpnc codes list</c>.</param>
internal abstract class SizedFamily(string name, string description) : CodeFamily(name)
{
    public string Description => description;

    /// <summary>The number of logical qubits.</summary>
    public virtual int K => 1;

    /// <summary>False if D is the distance of one basis alone.</summary>
    public virtual bool ProtectsBothBases => true;

    protected virtual bool OddOnly => false;

    /// <summary>Whether the checks are gauge operators.</summary>
    protected virtual bool IsSubsystem => false;

    /// <summary>The number of qubits, in floating point so that no distance overflows it.</summary>
    public abstract double Qubits(double d);

    public bool Has(int distance) => distance >= 2 && (!OddOnly || distance % 2 == 1);

    public override CodeDraft Read(YamlValue spec, CodeDraft file) =>
        Draft(spec["distance"].AsInt(), spec["distance"].Place);

    public CodeDraft Draft(int distance, Place place)
    {
        if (!Has(distance))
        {
            throw new InputException(
                place, $"the distance of a {Name} code must be {(OddOnly ? "odd and at least 3" : "at least 2")}");
        }

        int n = CodeLimits.RequireQubits((long)Qubits(distance), place);
        CodeDraft draft = CodeDraft.Of($"{Name}-{distance}", n, Checks(distance), place, IsSubsystem);
        draft.Distance = ProtectsBothBases ? distance : null;
        return draft;
    }

    /// <summary>A check that takes one qubit a step; -1 leaves the step idle.</summary>
    protected static Check InOrder(Basis basis, IEnumerable<int> qubits)
    {
        (int Step, int Qubit)[] gates = [.. qubits.Index().Where(gate => gate.Item >= 0)];
        return new Check(basis, [.. gates.Select(gate => gate.Qubit)]) { Steps = [.. gates.Select(gate => gate.Step)] };
    }

    protected abstract IEnumerable<Check> Checks(int d);
}
