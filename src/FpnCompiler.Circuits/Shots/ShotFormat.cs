namespace FpnCompiler.Circuits;

/// <summary>Stim's formats for shots.</summary>
public enum ShotFormat
{
    /// <summary><c>01</c>: a line a shot, a character a bit.</summary>
    ZeroOne,

    /// <summary><c>b8</c>: eight bits a byte, lowest first, each shot padded to a whole byte.</summary>
    B8,

    /// <summary><c>dets</c>: a line a shot that lists what is set, as in <c>shot D1 D5 L0</c>.</summary>
    Dets,

    /// <summary>
    /// <c>r8</c>: for each 1, and for one more past the shot's end, a byte that counts the 0s before it.
    /// </summary>
    R8,

    /// <summary><c>hits</c>: a line a shot that lists the positions of its 1s, as in <c>1,5</c>.</summary>
    Hits,

    /// <summary><c>ptb64</c>: for each group of 64 shots, eight bytes for each bit of a shot.</summary>
    Ptb64,
}

/// <summary>Which bits of a shot a file holds. Detectors come first.</summary>
[Flags]
public enum ShotParts
{
    /// <summary>The detectors.</summary>
    Detectors = 1,

    /// <summary>The observables.</summary>
    Observables = 2,

    /// <summary>The detectors, then the observables.</summary>
    Both = Detectors | Observables,
}
