using System.Globalization;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Files;
using FpnCompiler.Geometry;
using FpnCompiler.Lowering;
using FpnCompiler.Noise;
using FpnCompiler.Protocols;

namespace FpnCompiler.Emit;

/// <summary>Any protocol in a target's native operations, and each form in which it is written.</summary>
internal class Experiment
{
    private readonly ImmutableArray<ChainedSegment> chain;

    public Experiment(Protocol protocol, Target target, Basis basis, Positions? positions = null)
    {
        chain = Chain(protocol, target);
        Program = ProgramBuilder.Build(chain, target);
        (Basis, Positions) = (basis, positions);
    }

    /// <summary>The basis in which the data qubits are prepared and read.</summary>
    public Basis Basis { get; }

    public TimedProgram Program { get; }

    /// <summary>Null for a design that is only being judged, whose couplers then count as one pitch long.</summary>
    public Positions? Positions { get; }

    public int Rounds => Program.Rounds.Sum(round => round.Repeats);

    /// <summary>The circuit without noise or derived positions.</summary>
    public Circuit Noiseless => field ??= StimEmitter.Emit(Program, noise: null, derived: null);

    /// <summary>Which measured bits make each detector and observable.</summary>
    public DetectorMap DetectorMap => field ??= MapDetectors();

    /// <summary>The text of the <c>.flows.json</c> file.</summary>
    public string FlowsText => field ??= FlowsJson.Of(chain);

    /// <summary>
    /// The circuit under the target's noise. A calibration is scaled by p / <see cref="Target.CalibratedP"/>.
    /// </summary>
    /// <exception cref="InputException">p is negative, or too large for the noise model.</exception>
    public Circuit Noisy(double p) =>
        StimEmitter.Emit(Program, NoiseAt(p), Positions is { AreDerived: true } ? Positions.Layout : null);

    /// <summary><see cref="Noisy"/> without derived positions, which take time to find and change no shot.</summary>
    public Circuit ForSampling(double p) => StimEmitter.Emit(Program, NoiseAt(p), derived: null);

    /// <summary>The same kind of experiment with so many rounds, or as near to that as it can be.</summary>
    public virtual Experiment WithRounds(int rounds) => this;

    /// <summary>Writes the experiment as OpenQASM 3, with the rounds unrolled.</summary>
    public void WriteQasm(TextWriter writer) => QasmEmitter.Write(Program, writer);

    /// <summary>The experiment as OpenQASM 3.</summary>
    public string ToQasm()
    {
        using var writer = new StringWriter(CultureInfo.InvariantCulture);
        WriteQasm(writer);
        return writer.ToString();
    }

    protected static ImmutableArray<ChainedSegment> Chain(Protocol protocol, Target target) =>
        FlowChain.Of(target.HasReset ? protocol : ResetRemoval.Run(protocol));

    protected virtual DetectorMap MapDetectors() =>
        DetectorMap.Of(Noiseless, Basis.ToString(), Rounds, Program.Registers);

    private NoisePass NoiseAt(double p)
    {
        ChipLayout? layout = Program.Target.Noise is { TwoQubitPerPitch: > 0 } ? Positions?.Layout : null;
        return new NoisePass(Program.Target, p, layout);
    }
}
