using System.Runtime.InteropServices;
using FpnCompiler.Algorithms;
using FpnCompiler.Algorithms.Algebra;

namespace FpnCompiler.Circuits;

/// <summary>An independent error mechanism.</summary>
/// <param name="Probability">From 0 to 1.</param>
/// <param name="Detectors">The detectors it flips, ascending, each once.</param>
/// <param name="Observables">The observables it flips, ascending, each once.</param>
public sealed record Fault(double Probability, ImmutableArray<int> Detectors, ImmutableArray<int> Observables)
{
    /// <summary>A suggested decomposition (Stim's <c>^</c>) whose parts sum to the fault; empty if there is none.</summary>
    public ImmutableArray<Symptoms> Components { get; init; } = [];

    /// <summary>Stim's <c>[tag]</c>, unescaped; empty if there is none.</summary>
    public string Tag { get; init; } = "";

    internal Symptoms Symptoms => new(Detectors, Observables);

    /// <summary>Its <see cref="Components"/>, or the whole if it has none.</summary>
    internal ImmutableArray<Symptoms> Parts => Components.IsEmpty ? [Symptoms] : Components;

    /// <summary>The same fault with a number added to each detector.</summary>
    internal Fault Shifted(int by) => this with
    {
        Detectors = Offset(Detectors.AsSpan(), by),
        Components = ImmutableArray.CreateRange(
            Components, static (part, by) => part with { Detectors = Offset(part.Detectors.AsSpan(), by) }, by),
    };

    internal static ImmutableArray<int> Offset(ReadOnlySpan<int> indices, int by)
    {
        int[] moved = indices.ToArray();
        for (int i = 0; i < moved.Length; i++)
        {
            moved[i] += by;
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(moved);
    }
}

/// <summary>What one part of a decomposed fault flips.</summary>
/// <param name="Detectors">Ascending, each once.</param>
/// <param name="Observables">Ascending, each once.</param>
public readonly record struct Symptoms(ImmutableArray<int> Detectors, ImmutableArray<int> Observables)
{
    /// <summary>As a model lists them: <c>D1 D5 L0</c>.</summary>
    internal string Text =>
        string.Join(' ', Detectors.Select(index => $"D{index}").Concat(Observables.Select(index => $"L{index}")));

    internal bool IsEmpty => Detectors.IsEmpty && Observables.IsEmpty;

    /// <summary>A linear hash: that of a sum is the XOR of those of its terms.</summary>
    internal ulong Hash =>
        SplitMix.HashOfSet(Detectors.AsSpan()) ^ ulong.RotateLeft(SplitMix.HashOfSet(Observables.AsSpan()), 1);

    /// <summary>The sum modulo 2.</summary>
    internal static Symptoms Sum(params Symptoms[] terms) => new(
        SparseMatrix.Sum(terms.SelectMany(term => term.Detectors)),
        SparseMatrix.Sum(terms.SelectMany(term => term.Observables)));
}
