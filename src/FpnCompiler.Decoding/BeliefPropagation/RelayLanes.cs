using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FpnCompiler.Algorithms;
using Lanes = System.Runtime.Intrinsics.Vector256<short>;

namespace FpnCompiler.Decoding.BeliefPropagation;

/// <summary>
/// Min-sum belief propagation with disordered memory (Müller et al., arXiv:2506.01779). Sixteen runs on the same graph,
/// each with its own memory strengths, share a vector, so there is nothing to gather and checks update one after another.
/// </summary>
internal sealed unsafe class RelayLanes(ShotGraph graph)
{
    public const int Count = 16;

    // Both leave room to add several messages to a prior within 16 bits.
    private const short MaxMessage = 40 * Weight.PerNat;
    private const short MaxPrior = 100 * Weight.PerNat;

    // Memory strengths are in sixteenths, and read from a table at an offset that changes with the leg.
    private const int StrengthBits = 4;
    private const int StrengthCount = 512;

    // Check messages are scaled by 1 - 2^-this.
    private const int DampingShift = 4;

    // The strengths of the first leg, and of later ones.
    private readonly Lanes[] firstStrengths = Strengths(least: 0, most: 0.35);
    private readonly Lanes[] laterStrengths = Strengths(least: -0.3, most: 0.9);
    private readonly Buffer messages = new(graph.EdgeCapacity);
    private readonly Buffer posteriors = new(graph.VariableCapacity);
    private readonly Buffer biases = new(graph.VariableCapacity);
    private int leg;
    private bool legIsNew;

    /// <summary>For each variable, the lanes that believe it happened.</summary>
    public ushort[] Decisions { get; } = new ushort[graph.VariableCapacity];

    /// <summary>Starts a leg with no messages. Leg 0 starts from the priors, a later one from where the last ended.</summary>
    public void BeginLeg(int index) => (leg, legIsNew) = (index, true);

    /// <summary>A variable's posterior weight, summed over the lanes.</summary>
    public int Doubt(int variable)
    {
        (Vector256<int> lower, Vector256<int> upper) = Vector256.Widen(posteriors.Start[variable]);
        return Vector256.Sum(lower + upper);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Iterate()
    {
        if (legIsNew)
        {
            new Span<Lanes>(messages.Start, graph.EdgeCount).Clear();
        }

        UpdateBiases();
        UpdateChecks();
        legIsNew = false;

        Lanes* posterior = posteriors.Start;
        Span<ushort> decisions = Decisions.AsSpan(0, graph.VariableCount);
        for (int variable = 0; variable < decisions.Length; variable++)
        {
            decisions[variable] = (ushort)posterior[variable].ExtractMostSignificantBits();
        }
    }

    private static Lanes[] Strengths(double least, double most)
    {
        short[] values = new short[StrengthCount * Count];
        for (int i = 0; i < values.Length; i++)
        {
            double uniform = (SplitMix.At((ulong)i) >> 11) / (double)(1L << 53);
            values[i] = (short)Math.Round((least + (uniform * (most - least))) * (1 << StrengthBits));
        }

        return [.. values.Chunk(Count).Select(lanes => Vector256.Create(lanes))];
    }

    /// <summary>A variable's bias is its prior moved towards its last posterior, by its memory strength.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateBiases()
    {
        Lanes* posterior = posteriors.Start, bias = biases.Start;
        Lanes[] strengths = leg == 0 ? firstStrengths : laterStrengths;
        ReadOnlySpan<int> weights = graph.Weights.AsSpan(0, graph.VariableCount);
        int offset = leg * 101, stride = (2 * leg) + 1;
        bool fresh = legIsNew, first = legIsNew && leg == 0;
        for (int variable = 0; variable < weights.Length; variable++, offset += stride)
        {
            Lanes prior = Vector256.Create((short)Math.Clamp(weights[variable], -MaxPrior, MaxPrior));
            Lanes last = first ? prior : posterior[variable];
            Lanes pull = (Vector256.SubtractSaturate(last, prior) >> StrengthBits) * strengths[offset & (StrengthCount - 1)];
            Lanes next = Vector256.AddSaturate(prior, pull);
            posterior[variable] = fresh ? next : Vector256.AddSaturate(last, Vector256.SubtractSaturate(next, bias[variable]));
            bias[variable] = next;
        }
    }

    /// <summary>Runs from the last check to the first, so that flags and evidence speak before the checks they inform.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateChecks()
    {
        Lanes* posterior = posteriors.Start, message = messages.Start;
        int[] starts = graph.RowStarts;
        bool[] fired = graph.Fired;
        fixed (int* variables = graph.Rows)
        {
            for (int check = graph.CheckCount - 1; check >= 0; check--)
            {
                nint start = starts[check], end = starts[check + 1];
                Lanes signs = fired[check] ? Lanes.AllBitsSet : Lanes.Zero;
                Vector256<ushort> least = Vector256.Create((ushort)MaxMessage), second = least;
                for (nint edge = start; edge < end; edge++)
                {
                    Lanes incoming = Vector256.SubtractSaturate(posterior[variables[edge]], message[edge]);
                    message[edge] = incoming;
                    signs ^= incoming;
                    Vector256<ushort> size = Vector256.Abs(incoming).AsUInt16();
                    second = Vector256.Min(second, Vector256.Max(least, size));
                    least = Vector256.Min(least, size);
                }

                Lanes toOthers = (least - (least >> DampingShift)).AsInt16();
                Lanes toLeast = (second - (second >> DampingShift)).AsInt16();
                for (nint edge = start; edge < end; edge++)
                {
                    Lanes incoming = message[edge];
                    Lanes size = Vector256.ConditionalSelect(Vector256.Equals(Vector256.Abs(incoming), least.AsInt16()), toLeast, toOthers);
                    Lanes negative = (signs ^ incoming) >> 15;
                    Lanes outgoing = (size ^ negative) - negative;
                    message[edge] = outgoing;
                    posterior[variables[edge]] = Vector256.AddSaturate(incoming, outgoing);
                }
            }
        }
    }

    /// <summary>Vectors that never straddle a cache line. Pages that no shot reaches are never touched.</summary>
    private sealed class Buffer(int length)
    {
        private readonly Lanes[] storage = GC.AllocateUninitializedArray<Lanes>(length + 1, pinned: true);

        public Lanes* Start => (Lanes*)(((nint)Unsafe.AsPointer(ref storage[0]) + sizeof(Lanes) - 1) & -sizeof(Lanes));
    }
}
